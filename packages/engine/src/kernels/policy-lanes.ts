import type { References, TraceBlock } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import type { Counts } from "../curve.ts";
import { lowestBit } from "../structures/bits.ts";
import { NONE } from "../structures/lists.ts";
import { ABSENT_SUMMARY, Lanes, PAGE_RECORD } from "./lanes.ts";
import { drive, runWithTicks } from "./machine.ts";
import type { Pass } from "./pass.ts";
import { SkippingMemory } from "./skipping-memory.ts";
import { TickLog } from "./tick-log.ts";

/** Lanes that each run the policy's own code. */
class PolicyLanes extends Lanes {
  private readonly memories: SkippingMemory[];
  private readonly log: TickLog;
  /** Most policies read the log when they need it, and cost nothing at a tick. */
  private readonly ticking: SkippingMemory[];

  constructor(trace: References, choice: Choice, sizes: Float64Array) {
    super(trace, sizes.length);
    this.log = new TickLog(trace, choice);
    this.memories = Array.from(sizes, (frames) => new SkippingMemory(trace, choice, frames, this.records, this.log));
    this.ticking = this.memories.filter((memory) => memory.replacer.tick);
  }

  run(from: number, to: number): void {
    const stretch = (block: TraceBlock, first: number, end: number): void => {
      this.log.use(block, first, end);
      this.stretch(block, first, end);
    };
    const tick = (now: number): void => {
      for (const memory of this.ticking) memory.tick(now);
      this.log.tick(now);
    };
    runWithTicks(this.trace, from, to, this.log.period, stretch, tick);
  }

  resetCounts(): void {
    for (const memory of this.memories) {
      memory.faults = 0;
      memory.writeBacks = 0;
    }
  }

  counts(): Counts {
    return {
      faults: Float64Array.from(this.memories, (memory) => memory.faults),
      writeBacks: Float64Array.from(this.memories, (memory) => memory.writeBacks),
    };
  }

  protected fault(word: number, lanes: number, page: number, time: number): void {
    const { absent, records, memories, wordsPerPage } = this;
    for (let waiting = lanes; waiting !== 0; waiting &= waiting - 1) {
      const victim = memories[32 * word + lowestBit(waiting)].fault(page, time);
      if (victim === NONE) continue;
      absent[victim * wordsPerPage + word] |= waiting & -waiting;
      records[victim * PAGE_RECORD + ABSENT_SUMMARY] |= 1 << word;
    }
  }
}

/** For any policy with no `hit`. */
export function* policyLanes(trace: References, choice: Choice, sizes: Float64Array, warmup: number): Pass<Counts> {
  const lanes = new PolicyLanes(trace, choice, sizes);
  yield* drive(lanes, trace, warmup);
  return lanes.counts();
}
