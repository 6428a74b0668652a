import type { References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import type { Mmu, Replacer } from "../policy.ts";
import { NONE } from "../structures/lists.ts";
import { LAST_USE, LAST_WRITE, PAGE_RECORD } from "./lanes.ts";
import { legalVictim, policyFailure } from "./machine.ts";

const FRAME_RECORD = 3;
const PAGE = 0;
const R_CLEARED = 1;
const M_CLEARED = 2;

/**
 * A memory that skips from fault to fault. It never sees a hit, so it holds no R or M bit: a bit is set
 * exactly when the page's last use is later than the moment at which the bit was cleared.
 */
export class SkippingMemory implements Mmu {
  readonly frames: number;
  readonly pages: number;
  now = 0;
  faults = 0;
  writeBacks = 0;
  private readonly replacer: Replacer;
  private readonly pageRecords: Int32Array;
  private readonly frameRecords: Int32Array;
  private filled = 0;

  constructor(trace: References, choice: Choice, frames: number, pageRecords: Int32Array) {
    this.frames = frames | 0;
    this.pages = trace.pages;
    this.pageRecords = pageRecords;
    this.frameRecords = new Int32Array(frames * FRAME_RECORD);
    try {
      this.replacer = choice.policy.create(this, choice.settings, trace);
    } catch (error) {
      throw policyFailure(error, this, 0);
    }
  }

  pageIn(frame: number): number {
    return frame < this.filled ? this.frameRecords[frame * FRAME_RECORD + PAGE] : NONE;
  }

  referenced(frame: number): boolean {
    if (frame >= this.filled) return false;
    const at = frame * FRAME_RECORD;
    return this.pageRecords[this.frameRecords[at + PAGE] * PAGE_RECORD + LAST_USE] > this.frameRecords[at + R_CLEARED];
  }

  modified(frame: number): boolean {
    return frame < this.filled && this.dirtyBit(frame) === 1;
  }

  clearReferenced(frame: number): void {
    this.frameRecords[frame * FRAME_RECORD + R_CLEARED] = this.now;
  }

  /** Loads the page that is wanted after `now` references. Returns the page evicted, if any. */
  fault(page: number, now: number): number {
    try {
      this.now = now;
      if (this.filled < this.frames) {
        this.load(this.filled++, page);
        return NONE;
      }
      const frame = legalVictim(this.replacer, this.frames, page);
      const evicted = this.frameRecords[frame * FRAME_RECORD + PAGE];
      this.writeBacks += this.dirtyBit(frame);
      this.load(frame, page);
      return evicted;
    } catch (error) {
      throw policyFailure(error, this, now + 1);
    }
  }

  private dirtyBit(frame: number): number {
    const at = frame * FRAME_RECORD;
    const lastWrite = this.pageRecords[this.frameRecords[at + PAGE] * PAGE_RECORD + LAST_WRITE];
    return (this.frameRecords[at + M_CLEARED] - lastWrite) >>> 31;
  }

  private load(frame: number, page: number): void {
    const at = frame * FRAME_RECORD;
    this.frameRecords[at + PAGE] = page;
    this.frameRecords[at + R_CLEARED] = this.now;
    this.frameRecords[at + M_CLEARED] = this.now;
    this.faults++;
    this.now++;
    this.replacer.loaded?.(frame, page);
  }
}
