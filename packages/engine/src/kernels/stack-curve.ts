import { type References, WRITE } from "@faultcurve/trace";
import { type Counts, emptyCounts } from "../curve.ts";

/** The depth of a page not yet seen. Other depths count from 1: a page at depth d is resident in d frames or more. */
export const UNSEEN = 0;
const CLEAN = 2 ** 31 - 1;
const BATCH = 4096;

/** A stack algorithm (Mattson et al. 1970), fed the trace in order. */
export interface Stack {
  /** Makes references `from` to `to`, and writes the depth at which each found its page into `depths`, from 0. */
  advance(from: number, to: number, depths: Int32Array): void;
  /** The depth of each page after `time` references, which is where `advance` stopped. */
  depthsAt(time: number): Int32Array;
}

/** Turns depths into faults and write-backs at every size (Thompson and Smith 1989). */
class DepthTally {
  private readonly atDepth: Int32Array;
  /** Write-backs as differences: entry k is their number in k frames less that in k - 1. */
  private readonly writeBackSteps: Int32Array;
  /** For each page, the smallest memory in which it has been written since it was loaded. */
  private readonly dirtyFrom: Int32Array;

  constructor(pages: number) {
    this.atDepth = new Int32Array(pages + 1);
    this.writeBackSteps = new Int32Array(pages + 1);
    this.dirtyFrom = new Int32Array(pages).fill(CLEAN);
  }

  add({ ids, flags }: References, from: number, to: number, depths: Int32Array): void {
    for (let time = from; time < to; time++) {
      const depth = depths[time - from];
      this.atDepth[depth]++;
      this.sink(ids[time], depth);
      // A write sets it to 1. Writes come at random, so a mask beats a branch.
      const keep = (flags[time] & WRITE) - 1;
      this.dirtyFrom[ids[time]] = ((this.dirtyFrom[ids[time]] - 1) & keep) + 1;
    }
  }

  /** Counts the evictions that no later reference has revealed yet. */
  settle(stack: Stack, time: number): void {
    if (this.dirtyFrom.every((size) => size === CLEAN)) return;
    stack.depthsAt(time).forEach((depth, page) => {
      this.sink(page, depth);
    });
  }

  reset(): void {
    this.atDepth.fill(0);
    this.writeBackSteps.fill(0);
  }

  counts(references: number): Counts {
    const { faults, writeBacks } = emptyCounts(this.atDepth.length);
    faults[0] = references;
    for (let frames = 1; frames < faults.length; frames++) {
      faults[frames] = faults[frames - 1] - this.atDepth[frames];
      writeBacks[frames] = writeBacks[frames - 1] + this.writeBackSteps[frames];
    }
    return { faults, writeBacks };
  }

  /** A page that sank to `depth` left every smaller memory, and was written back where it was dirty. */
  private sink(page: number, depth: number): void {
    const dirtyFrom = this.dirtyFrom[page];
    if (dirtyFrom >= depth) return;
    this.writeBackSteps[dirtyFrom]++;
    this.writeBackSteps[depth]--;
    this.dirtyFrom[page] = depth;
  }
}

/** Counts at every size: index k holds k frames, up to the number of pages. */
export function stackCurve(trace: References, stack: Stack, warmup: number): Counts {
  const tally = new DepthTally(trace.pages);
  const depths = new Int32Array(BATCH);
  const run = (start: number, end: number): void => {
    for (let from = start; from < end; from += BATCH) {
      const to = Math.min(from + BATCH, end);
      stack.advance(from, to, depths);
      tally.add(trace, from, to, depths);
    }
    tally.settle(stack, end);
  };
  run(0, warmup);
  tally.reset();
  run(warmup, trace.ids.length);
  return tally.counts(trace.ids.length - warmup);
}
