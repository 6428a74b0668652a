import type { Settings } from "../parameters.ts";
import type { Mmu } from "../policy.ts";

export const COUNTING = {
  remember: { about: "1 keeps a page's count across evictions", default: 0, min: 0, max: 1 },
  max: { about: "the count at which to saturate; 0 for none", default: 0, min: 0, max: 2 ** 30 },
};

/** The references to each resident page, and the time of the last, for LFU and MFU. */
export class UseCounts {
  readonly counts: Float64Array;
  readonly lastUses: Float64Array;
  private readonly mmu: Mmu;
  private readonly max: number;
  private readonly remembered: Float64Array | undefined;

  constructor(mmu: Mmu, { remember, max }: Settings<typeof COUNTING>) {
    this.mmu = mmu;
    this.max = max || Number.POSITIVE_INFINITY;
    this.counts = new Float64Array(mmu.frames);
    this.lastUses = new Float64Array(mmu.frames);
    this.remembered = remember ? new Float64Array(mmu.pages) : undefined;
  }

  use(frame: number): void {
    if (this.counts[frame] < this.max) this.counts[frame]++;
    this.lastUses[frame] = this.mmu.now;
  }

  load(frame: number, page: number): void {
    this.counts[frame] = this.remembered ? this.remembered[page] : 0;
    this.use(frame);
  }

  forget(page: number): void {
    if (this.remembered) this.remembered[page] = 0;
  }

  /** Returns the frame. */
  evict(frame: number): number {
    if (this.remembered) this.remembered[this.mmu.pageIn(frame)] = this.counts[frame];
    return frame;
  }
}
