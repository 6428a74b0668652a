// A symbol is a page's id and then two bits of flags. Narrow ones are handled in groups of four, two to a word.

export const FLAG_BITS = 2;
export const FLAG_MASK = 2 ** FLAG_BITS - 1;
/** As many as a 16-bit symbol can tell apart. */
export const NARROW_PAGES = 2 ** (16 - FLAG_BITS);
export const GROUP = 4;

const BOTH_IDS = 0x3fff3fff;
const BOTH_TOP_BITS = 0x80008000;

export const wordsOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength >> 2);

/** Added to a word of two ids, it sets the top bit of each exactly when that page is new. */
const marginFor = (seen: number): number => Math.imul(0x8000 - Math.min(seen, NARROW_PAGES), 0x10001);

/** Packs groups from `first` up to the first that has a new page, whose number it returns. */
export function packGroups(
  symbols: Int32Array,
  ids: Int32Array,
  flags: Int32Array,
  first: number,
  seen: number,
): number {
  const margin = marginFor(seen);
  let group = first;
  for (; group < flags.length; group++) {
    const early = ids[2 * group];
    const late = ids[2 * group + 1];
    if ((((early + margin) | (late + margin)) & BOTH_TOP_BITS) !== 0) break;
    const fourFlags = flags[group];
    symbols[2 * group] = (early << FLAG_BITS) | (fourFlags & 3) | ((fourFlags & 0x300) << 8);
    symbols[2 * group + 1] = (late << FLAG_BITS) | ((fourFlags >> 16) & 3) | ((fourFlags >> 8) & 0x30000);
  }
  return group;
}

/** Unpacks groups from `first` up to the first that has a new page or bad flags, whose number it returns. */
export function unpackGroups(
  symbols: Int32Array,
  ids: Int32Array,
  flags: Int32Array,
  first: number,
  seen: number,
): number {
  const margin = marginFor(seen);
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
