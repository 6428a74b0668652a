import type { References } from "@faultcurve/trace";
import type { Counts } from "./curve.ts";
import { LruStack } from "./kernels/lru-stack.ts";
import { stackCurve, UNSEEN } from "./kernels/stack-curve.ts";

/** No worker can start until there is a plan, so of a longer trace only one window in `STRIDE` is read. */
export const LONGEST_READ_WHOLE = 2 ** 24;
const WINDOW = 2 ** 16;
const STRIDE = 16;

/** What the planner knows of a trace. */
export interface Profile {
  trace: References;
  warmup: number;
  /** The pages first used after the warm-up. */
  coldFaults: number;
  /** LRU's faults in each number of frames, roughly and with the warm-up. They stand in for those of every policy. */
  expectedFaults: Float64Array;
  /** The exact curve, if the trace was read whole. */
  lru: Counts | undefined;
}

/** Index k holds k frames, up to the number of pages. */
export function lruCurve(trace: References, warmup: number): Counts {
  return stackCurve(trace, new LruStack(trace), warmup);
}

function faultsFromWindows(trace: References): Float64Array {
  const { ids, pages } = trace;
  const stack = new LruStack(trace);
  const depths = new Int32Array(WINDOW);
  const atDepth = new Int32Array(pages + 1);
  let read = 0;
  for (let from = 0; from + WINDOW <= ids.length; from += STRIDE * WINDOW) {
    stack.advance(from, from + WINDOW, depths);
    for (let at = 0; at < WINDOW; at++) atDepth[depths[at]]++;
    read += WINDOW;
  }
  const scale = ids.length / read;
  // Each page is new only once. The other references that seemed new are reuses, and may lie at any depth.
  const unplaced = Math.max(0, atDepth[UNSEEN] * scale - pages) / pages;
  const faults = new Float64Array(pages + 1);
  faults[0] = ids.length;
  for (let frames = 1; frames <= pages; frames++) {
    faults[frames] = faults[frames - 1] - atDepth[frames] * scale - unplaced;
  }
  return faults;
}

function pagesWithin({ ids, pages }: References, length: number): number {
  const seen = new Uint8Array(pages);
  for (let time = 0; time < length; time++) seen[ids[time]] = 1;
  return seen.reduce((sum, one) => sum + one, 0);
}

export function profileTrace(trace: References, warmup: number): Profile {
  const { length } = trace.ids;
  if (length > LONGEST_READ_WHOLE) {
    const coldFaults = trace.pages - pagesWithin(trace, warmup);
    return { trace, warmup, coldFaults, expectedFaults: faultsFromWindows(trace), lru: undefined };
  }
  const lru = lruCurve(trace, warmup);
  const expectedFaults = warmup === 0 ? lru.faults : lru.faults.map((faults) => (faults * length) / (length - warmup));
  return { trace, warmup, coldFaults: lru.faults[trace.pages], expectedFaults, lru };
}
