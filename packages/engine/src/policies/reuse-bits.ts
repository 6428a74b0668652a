import type { Mmu } from "../policy.ts";

/** R for a policy that clears it on load, and that may ignore a reference which repeats the one before. */
export class ReuseBits {
  private readonly mmu: Mmu;
  private readonly loadTimes: Float64Array | undefined;

  constructor(mmu: Mmu, repeats: number) {
    this.mmu = mmu;
    this.loadTimes = repeats === 0 ? new Float64Array(mmu.frames) : undefined;
  }

  loaded(frame: number): void {
    this.mmu.clearReferenced(frame);
    if (this.loadTimes !== undefined) this.loadTimes[frame] = this.mmu.now;
  }

  /** A repeat of a hit finds R set already. So only repeats of the load matter, and they leave no gap in time. */
  isSet(frame: number): boolean {
    const { mmu, loadTimes } = this;
    if (!mmu.referenced(frame)) return false;
    return loadTimes === undefined || mmu.lastUse(frame) - loadTimes[frame] >= mmu.uses(frame);
  }
}
