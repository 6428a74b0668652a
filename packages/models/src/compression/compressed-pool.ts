import { Lists, NONE, type Pass } from "@faultcurve/engine";
import { type Backing, type Replay, replayOver } from "../shared/backing.ts";
import { runTime, type Times } from "../shared/times.ts";

export interface Compression {
  /** The frames given to the pool, fewer than all. */
  poolFrames: number;
  /** Pages in a frame of the pool. */
  ratio: number;
  compressTime: number;
  decompressTime: number;
}

export interface CompressionCounts {
  /** Reads from the device. */
  hardFaults: number;
  /** Faults on a page in the pool. */
  poolFaults: number;
  compressions: number;
  writeBacks: number;
  /** In nanoseconds. */
  time: number;
}

/** Takes every victim, and sends its oldest page on to the device when it overflows. */
class CompressedPool implements Backing<CompressionCounts> {
  private readonly totals = { hardFaults: 0, poolFaults: 0, compressions: 0, writeBacks: 0 };
  private readonly pool: Lists;
  private readonly dirty: Uint8Array;
  private readonly capacity: number;
  private readonly settings: Compression;
  private readonly times: Times;
  /** Overflowing pages that had to be expanded to be written. */
  private expandedToWrite = 0;

  constructor(pages: number, settings: Compression, times: Times) {
    this.pool = new Lists(pages);
    this.dirty = new Uint8Array(pages);
    // The margin is for a binary fraction: 10 frames at 2.3 hold 23 pages.
    this.capacity = Math.floor(settings.ratio * settings.poolFrames + 1e-7);
    this.settings = settings;
    this.times = times;
  }

  wanted(page: number): number {
    if (this.pool.listOf(page) === NONE) {
      this.totals.hardFaults++;
      return 0;
    }
    this.totals.poolFaults++;
    this.pool.remove(page);
    return this.dirty[page];
  }

  evicted(page: number, dirty: boolean): void {
    if (this.capacity === 0) {
      if (dirty) this.totals.writeBacks++;
      return;
    }
    this.totals.compressions++;
    this.dirty[page] = dirty ? 1 : 0;
    this.pool.push(page);
  }

  loaded(): void {
    while (this.pool.size() > this.capacity) {
      if (!this.dirty[this.pool.shift()]) continue;
      this.totals.writeBacks++;
      this.expandedToWrite++;
    }
  }

  cleaned(): void {
    this.totals.writeBacks++;
  }

  counts(references: number): CompressionCounts {
    const { hardFaults, poolFaults, compressions, writeBacks } = this.totals;
    const { compressTime, decompressTime } = this.settings;
    const codec = compressions * compressTime + (poolFaults + this.expandedToWrite) * decompressTime;
    const traps = poolFaults * (this.times.softFault - this.times.access);
    return { ...this.totals, time: runTime(this.times, references, hardFaults, writeBacks) + traps + codec };
  }
}

/** The policy keeps the frames that the pool leaves it. */
export function countCompression(run: Replay, settings: Compression, times: Times): Pass<CompressionCounts> {
  return replayOver(run, run.frames - settings.poolFrames, new CompressedPool(run.trace.pages, settings, times));
}
