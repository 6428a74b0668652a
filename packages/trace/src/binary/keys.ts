import type { Offer } from "../undecided.ts";

const KEYS_JUDGED = 8192;

/** The length in bytes of each of the first keys, without its leading zeros. */
function lengthsOf(keys: readonly string[], bigEndian: boolean): number[] {
  return keys.map((key) => key.replace(bigEndian ? /^\0+/ : /\0+$/, "").length);
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

function keysOf(head: Buffer, width: number): string[] {
  const length = Math.min(KEYS_JUDGED, Math.floor(head.length / width));
  return Array.from({ length }, (_, at) => head.toString("latin1", at * width, (at + 1) * width));
}

/** Keys recur, or are small. Random bytes do neither. */
function offerOf(head: Buffer, width: number): Offer[] {
  const keys = keysOf(head, width);
  const distinct = new Set(keys).size;
  const [little, big] = [false, true].map((bigEndian) => sum(lengthsOf(keys, bigEndian)));
  const small = Math.min(little, big) <= keys.length * (width - 0.5);
  if (distinct < 2 || !(small || distinct < 0.99 * keys.length)) return [];
  // The order changes no count of keys, so one offer serves.
  const byteOrder = big < little - keys.length / 16 ? "big" : "little";
  return [{ options: { recordBytes: width, byteOrder }, meaning: `bare keys of ${width} bytes` }];
}

/** What bytes in no known format may be. The halves of 8-byte keys differ in kind, and neighbouring 4-byte keys do not. */
export function keyOffers(head: Buffer): Offer[] {
  const words = keysOf(head, 4);
  const halves = [0, 1].map((parity) => words.filter((_, at) => at % 2 === parity));
  const [even, odd] = halves.map((half) => new Set(half));
  const shared = [...even].filter((word) => odd.has(word)).length;
  const areSmall = [false, true].some((bigEndian) => lengthsOf(words, bigEndian).every((length) => length < 4));
  const varyAlike = 2 * Math.min(even.size, odd.size) > Math.max(even.size, odd.size);
  const widths = varyAlike && (shared > even.size / 100 || areSmall) ? [4, 8] : [8, 4];
  return widths.flatMap((width) => offerOf(head, width));
}
