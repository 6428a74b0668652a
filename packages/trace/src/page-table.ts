import { InputError } from "./errors.ts";
import { MAX_PAGES, requireMemory } from "./limits.ts";
import type { Trace } from "./trace.ts";
import { formatCount } from "./units.ts";

// A slot is four words: the two halves of the page number, its space, and its id plus one (0 marks a free slot).
const SLOT = 4;
const HIGH = 1;
const SPACE = 2;
const ID = 3;

/** Pages that differ only in so many low bits get neighbouring slots, so that a run of them shares cache lines. */
const NEIGHBOUR_BITS = 4;

export type PageEntries = Pick<Trace, "pageNumbers" | "spaces">;

function hashPage(space: number, high: number, low: number): number {
  const mixed = Math.imul(low ^ Math.imul(high ^ (space << 20), 0x85ebca6b), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
}

/** Gives 64-bit page numbers dense ids in order of first use: open addressing, with no string or BigInt per lookup. */
export class PageTable {
  size = 0;
  private bits = 10;
  private slots = new Int32Array(SLOT << this.bits);

  /** The halves are signed 32-bit integers. */
  idOf(space: number, high: number, low: number): number {
    const at = this.find(space, high, low);
    const stored = this.slots[at + ID];
    return stored !== 0 ? stored - 1 : this.insert(at, space, high, low);
  }

  /** The page number and the space behind each id. */
  entries(): PageEntries {
    const pageNumbers = new BigUint64Array(this.size);
    const halves = new Int32Array(pageNumbers.buffer);
    const spaces = new Uint32Array(this.size);
    const { slots } = this;
    for (let at = 0; at < slots.length; at += SLOT) {
      const id = slots[at + ID] - 1;
      if (id < 0) continue;
      halves[2 * id] = slots[at];
      halves[2 * id + 1] = slots[at + HIGH];
      spaces[id] = slots[at + SPACE];
    }
    return { pageNumbers, spaces };
  }

  /** The page's slot, or the free slot where it belongs. The table is at most half full, so the search ends. */
  private find(space: number, high: number, low: number): number {
    const { slots } = this;
    const home = hashPage(space, high, low >>> NEIGHBOUR_BITS) >>> (32 - this.bits);
    let at = (home ^ (low & (2 ** NEIGHBOUR_BITS - 1))) * SLOT;
    while (slots[at + ID] !== 0 && (slots[at] !== low || slots[at + HIGH] !== high || slots[at + SPACE] !== space)) {
      at = (at + SLOT) & (slots.length - 1);
    }
    return at;
  }

  private insert(at: number, space: number, high: number, low: number): number {
    if (this.size === MAX_PAGES) {
      throw new InputError(`more than ${formatCount(MAX_PAGES)} distinct pages; use a larger --page-size, or --sample`);
    }
    this.store(at, space, high, low, ++this.size);
    if (2 * this.size > 1 << this.bits) this.grow();
    return this.size - 1;
  }

  private store(at: number, space: number, high: number, low: number, stored: number): void {
    this.slots[at] = low;
    this.slots[at + HIGH] = high;
    this.slots[at + SPACE] = space;
    this.slots[at + ID] = stored;
  }

  private grow(): void {
    const old = this.slots;
    requireMemory(2 * old.byteLength, "the table of pages", "use a larger --page-size, or --sample");
    this.bits++;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + ID] === 0) continue;
      const free = this.find(old[at + SPACE], old[at + HIGH], old[at]);
      this.store(free, old[at + SPACE], old[at + HIGH], old[at], old[at + ID]);
    }
  }
}
