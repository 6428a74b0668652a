import type { Mmu } from "../policy.ts";

/** Counters by frame for a policy that reads R at each fault instead of at ticks. Every fault visits every frame. */
export class FaultFedCounters {
  readonly values: Uint32Array;
  private readonly mmu: Mmu;
  private readonly update: (counter: number, referenced: number) => number;
  private filled = 0;

  constructor(mmu: Mmu, update: (counter: number, referenced: number) => number) {
    this.mmu = mmu;
    this.update = update;
    this.values = new Uint32Array(mmu.frames);
  }

  /** Call before choosing a victim. */
  feed(): void {
    for (let frame = 0; frame < this.filled; frame++) {
      this.values[frame] = this.update(this.values[frame], this.mmu.referenced(frame) ? 1 : 0);
      this.mmu.clearReferenced(frame);
    }
  }

  loaded(frame: number): void {
    // A fault that finds a free frame chooses no victim, so it feeds here.
    if (frame === this.filled) {
      this.feed();
      this.filled++;
    }
    this.values[frame] = 0;
  }
}
