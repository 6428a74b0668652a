import { type References, WRITE } from "@faultcurve/trace";

/** The usual periods of the timer are multiples of this, so that their ticks fall between blocks. */
export const BLOCK = 500;
/** A block of more pages than this gets no digest, which would save too little. */
const MOST_PAGES = 100;
export const MOST_DIGEST_WORDS = 1 + MOST_PAGES;

/**
 * What each whole block of the trace does to a memory that holds all of its pages. A block's digest is a count, which
 * is 0 if it has none, and then for each of its pages twice the id, plus 1 if it is written.
 */
export interface Digests {
  words: Int32Array;
  /** Where each block's words begin, and where the last one's end. */
  starts: Int32Array;
}

/** Appends a block's digest at `start`, and returns its end. `entryOf` is where each page was last listed. */
function digestBlock(trace: References, block: number, words: Int32Array, start: number, entryOf: Int32Array): number {
  const { ids, flags } = trace;
  let end = start + 1;
  for (let time = block * BLOCK; time < (block + 1) * BLOCK; time++) {
    const page = ids[time];
    if (entryOf[page] <= start) {
      if (end === start + MOST_DIGEST_WORDS) {
        // The next block will use these words again, so no page may point into them.
        for (let entry = start + 1; entry < end; entry++) entryOf[words[entry] >> 1] = 0;
        words[start] = 0;
        return start + 1;
      }
      entryOf[page] = end;
      words[end++] = 2 * page;
    }
    words[entryOf[page]] |= flags[time] & WRITE;
  }
  words[start] = end - start - 1;
  return end;
}

const known = new WeakMap<References, Digests>();

export function digestsOf(trace: References): Digests {
  const earlier = known.get(trace);
  if (earlier) return earlier;
  const blocks = Math.floor(trace.ids.length / BLOCK);
  // A program fills about a quarter of this, and the rest takes no memory.
  const words = new Int32Array(blocks * MOST_DIGEST_WORDS);
  const starts = new Int32Array(blocks + 1);
  const entryOf = new Int32Array(trace.pages);
  for (let block = 0; block < blocks; block++) {
    starts[block + 1] = digestBlock(trace, block, words, starts[block], entryOf);
  }
  known.set(trace, { words, starts });
  return { words, starts };
}
