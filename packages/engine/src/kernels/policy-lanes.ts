import type { References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import type { Counts } from "../curve.ts";
import { lowestBit } from "../structures/bits.ts";
import { NONE } from "../structures/lists.ts";
import { ABSENT_SUMMARY, Lanes, PAGE_RECORD } from "./lanes.ts";
import { drive } from "./machine.ts";
import { SkippingMemory } from "./skipping-memory.ts";

/** Lanes that each run the policy's own code. */
class PolicyLanes extends Lanes {
  private readonly memories: SkippingMemory[];

  constructor(trace: References, choice: Choice, sizes: Float64Array) {
    super(trace, sizes.length);
    this.memories = Array.from(sizes, (frames) => new SkippingMemory(trace, choice, frames, this.records));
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
export function policyLanes(trace: References, choice: Choice, sizes: Float64Array, warmup: number): Counts {
  const lanes = new PolicyLanes(trace, choice, sizes);
  drive(lanes, trace.ids.length, warmup);
  return lanes.counts();
}
