import type { PageIds } from "../trace.ts";
import { damaged } from "./frames.ts";
import { FLAG_BITS } from "./layout.ts";

export type Symbols = Uint16Array | Uint32Array;

const FLAG_MASK = 2 ** FLAG_BITS - 1;
const GROUP = 4;
const BOTH_IDS = 0x3fff3fff;
const BOTH_TOP_BITS = 0x80008000;

const wordsOf = (array: Symbols | PageIds): Int32Array =>
  new Int32Array(array.buffer, array.byteOffset, array.byteLength >> 2);

/**
 * Unpacks groups of four 16-bit symbols, two to a word, from group `first` up to the first that has a new page or bad
 * flags, whose number it returns. Adding 2^15 - seen to an id sets its top bit exactly when the page is new.
 */
function unpackGroups(symbols: Int32Array, ids: Int32Array, flags: Int32Array, first: number, seen: number): number {
  const margin = Math.imul(0x8000 - seen, 0x10001);
  let group = first;
  for (; group < flags.length; group++) {
    const early = symbols[2 * group];
    const late = symbols[2 * group + 1];
    const earlyIds = (early >>> FLAG_BITS) & BOTH_IDS;
    const lateIds = (late >>> FLAG_BITS) & BOTH_IDS;
    const fourFlags = (early & 3) | ((early >>> 8) & 0x300) | ((late & 3) << 16) | ((late << 8) & 0x3000000);
    const newPages = ((earlyIds + margin) | (lateIds + margin)) & BOTH_TOP_BITS;
    if ((newPages | (fourFlags & (fourFlags >> 1))) !== 0) break;
    ids[2 * group] = earlyIds;
    ids[2 * group + 1] = lateIds;
    flags[group] = fourFlags;
  }
  return group;
}

/** Splits symbols into ids and flags, and checks that the ids come in order of first use. */
export class Unpacker {
  /** The stored pages that were used so far. */
  seen = 0;
  private readonly newIds: Uint32Array;
  private readonly keepsIds: boolean;

  /** `newIds` takes the stored ids to those of `pages` pages, which are fewer at a larger page size. */
  constructor(newIds: Uint32Array, pages: number) {
    this.newIds = newIds;
    this.keepsIds = pages === newIds.length;
  }

  unpack(symbols: Symbols, ids: PageIds, flags: Uint8Array): void {
    const { length } = symbols;
    let at = 0;
    if (this.keepsIds && symbols instanceof Uint16Array && ids instanceof Uint16Array) {
      const [symbolWords, idWords, flagWords] = [symbols, ids, flags].map(wordsOf);
      for (; at < length; at += GROUP) {
        at = GROUP * unpackGroups(symbolWords, idWords, flagWords, at / GROUP, this.seen);
        this.unpackSingly(symbols, ids, flags, at, Math.min(length, at + GROUP));
      }
    }
    this.unpackSingly(symbols, ids, flags, at, length);
  }

  private unpackSingly(symbols: Symbols, ids: PageIds, flags: Uint8Array, from: number, to: number): void {
    const { newIds } = this;
    let { seen } = this;
    for (let at = from; at < to; at++) {
      const id = symbols[at] >>> FLAG_BITS;
      const own = symbols[at] & FLAG_MASK;
      if (id === seen && seen < newIds.length) seen++;
      if (id >= seen || own === FLAG_MASK) throw damaged("a reference is wrong");
      ids[at] = newIds[id];
      flags[at] = own;
    }
    this.seen = seen;
  }
}
