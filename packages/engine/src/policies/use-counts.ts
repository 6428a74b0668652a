import type { Settings } from "../parameters.ts";
import type { Mmu, Priority } from "../policy.ts";

export const COUNTING = {
  remember: { about: "1 keeps a page's count across evictions", default: 0, min: 0, max: 1 },
  max: { about: "the count at which to saturate; 0 for none", default: 0, min: 0, max: 2 ** 30 },
};

/** The count of each resident page, for LFU and MFU. */
export class UseCounts {
  private readonly mmu: Mmu;
  private readonly max: number;
  /** Each page's count when it was last evicted. */
  private readonly remembered: Float64Array | undefined;

  constructor(mmu: Mmu, { remember, max }: Settings<typeof COUNTING>) {
    this.mmu = mmu;
    this.max = max || Number.POSITIVE_INFINITY;
    this.remembered = remember ? new Float64Array(mmu.pages) : undefined;
  }

  of(frame: number): number {
    const { mmu, remembered } = this;
    return Math.min(this.max, mmu.uses(frame) + (remembered ? remembered[mmu.pageIn(frame)] : 0));
  }

  forget(page: number): void {
    if (this.remembered) this.remembered[page] = 0;
  }

  /** Returns the frame. */
  evict(frame: number): number {
    if (this.remembered) this.remembered[this.mmu.pageIn(frame)] = this.of(frame);
    return frame;
  }
}

/** With `remember=1` a page's count is the same in every memory. A `sign` of -1 ranks the highest count lowest. */
export function countOfAllUses(pages: number, { max }: Settings<typeof COUNTING>, sign: 1 | -1): Priority {
  const counts = new Float64Array(pages);
  return (page) => sign * Math.min(max || Number.POSITIVE_INFINITY, ++counts[page]);
}
