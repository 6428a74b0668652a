import type { PageIds } from "../trace.ts";
import { FLAG_BITS, FRAME, NARROW_PAGES } from "./layout.ts";

const FLAG_MASK = 2 ** FLAG_BITS - 1;

/** A frame before compression. */
export interface Frame {
  type: string;
  content: Uint8Array;
  count?: number;
  pages?: number;
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

/** Gathers references into one block after another. */
export class Packer {
  count = 0;
  /** The pages that were used so far. */
  pages = 0;
  private readonly symbols: Uint32Array;
  /** For each page, its place in the block's palette plus one. All are 0 between blocks. */
  private places = new Uint16Array(0);

  constructor(blockLength: number) {
    this.symbols = new Uint32Array(blockLength);
  }

  get full(): boolean {
    return this.count === this.symbols.length;
  }

  /** Takes references from `start` on until the block is full, and returns where it stopped. */
  fill(ids: PageIds, flags: Uint8Array, start: number): number {
    const { symbols } = this;
    const end = Math.min(ids.length, start + symbols.length - this.count);
    let { count, pages } = this;
    for (let at = start; at < end; at++) {
      const id = ids[at];
      if (id === pages) pages++;
      symbols[count++] = (id << FLAG_BITS) | flags[at];
    }
    this.count = count;
    this.pages = pages;
    return end;
  }

  take(): Frame {
    const { count, pages } = this;
    const symbols = this.symbols.subarray(0, count);
    const narrow = pages <= NARROW_PAGES ? bytesOf(new Uint16Array(symbols)) : this.withPalette(symbols);
    this.count = 0;
    if (narrow) return { type: FRAME.narrowBlock, content: narrow, count, pages };
    return { type: FRAME.wideBlock, content: bytesOf(symbols.slice()), count, pages };
  }

  /** A program of many pages uses few of them in one block, and half the bytes are coded in half the time. */
  private withPalette(symbols: Uint32Array): Buffer | undefined {
    if (this.places.length < this.pages) this.places = new Uint16Array(2 * this.pages);
    const { places } = this;
    const palette: number[] = [];
    const narrow = new Uint16Array(symbols.length);
    for (let at = 0; at < symbols.length && palette.length <= NARROW_PAGES; at++) {
      const id = symbols[at] >>> FLAG_BITS;
      if (places[id] === 0) places[id] = palette.push(id);
      narrow[at] = ((places[id] - 1) << FLAG_BITS) | (symbols[at] & FLAG_MASK);
    }
    for (const id of palette) places[id] = 0;
    if (palette.length > NARROW_PAGES) return undefined;
    return Buffer.concat([bytesOf(Uint32Array.from(palette)), bytesOf(narrow)]);
  }
}
