import type { Mmu } from "../policy.ts";
import type { Lists } from "../structures/lists.ts";

/** For each frame, a counter that hits raise as far as `most`. It follows from the MMU's count, so no hit need be seen. */
export class HitCounts {
  private readonly mmu: Mmu;
  private readonly most: number;
  /** So many of the page's uses no longer count. */
  private readonly spent: Float64Array;

  constructor(mmu: Mmu, most: number) {
    this.mmu = mmu;
    this.most = most;
    this.spent = new Float64Array(mmu.frames);
  }

  of(frame: number): number {
    return Math.min(this.most, this.mmu.uses(frame) - this.spent[frame]);
  }

  set(frame: number, count: number): void {
    this.spent[frame] = this.mmu.uses(frame) - count;
  }

  /** Turns a queue as a clock, taking 1 from each counter that it passes. Returns the oldest frame once that has 0. */
  firstAtZero(queues: Lists, queue = 0): number {
    for (;;) {
      const frame = queues.oldest(queue);
      const count = this.of(frame);
      if (count === 0) return frame;
      this.set(frame, count - 1);
      queues.push(frame, queue);
    }
  }
}
