import type { Random } from "@faultcurve/core";
import { type References, type Times, type TraceBlock, timesFor, WRITE } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import { type Counts, emptyCounts } from "../curve.ts";
import type { Mmu, Replacer } from "../policy.ts";
import { FreeFrames } from "../structures/free-frames.ts";
import { NONE } from "../structures/lists.ts";
import { mayBypass } from "../traits.ts";
import {
  createReplacer,
  drive,
  legalEviction,
  legalVictim,
  type Machine,
  NO_EVICTIONS,
  policyFailure,
  randomSource,
  runWithTicks,
  tickPeriod,
  ticksBy,
} from "./machine.ts";
import type { Pass } from "./pass.ts";

const M_BIT = WRITE;
const R_BIT = 2;
/** Like R, but only the timer clears it. */
const USED_BIT = 4;

/** What is counted for each frame. */
const USAGE = 2;
const USES = 0;
const LAST_USE = 1;

/** Hears of pages that leave memory or are written back. */
export interface Watcher {
  evicted(page: number, dirty: boolean): void;
  cleaned(page: number): void;
}

/** One memory, one reference at a time, with real R and M bits. This is the definition that every kernel must match. */
export class PlainMemory implements Mmu, Machine {
  readonly frames: number;
  readonly pages: number;
  now = 0;
  ticks = 0;
  faults = 0;
  writeBacks = 0;
  replacer: Replacer;
  private readonly choice: Choice;
  private readonly trace: References;
  private readonly pageByFrame: Int32Array;
  private readonly frameByPage: Int32Array;
  private readonly bits: Uint8Array;
  private readonly usage: Times;
  private readonly period: number;
  private readonly histories: Uint32Array;
  private readonly usedTicks: Times;
  private readonly source: Pick<Random, "below">;
  private readonly watcher: Watcher | undefined;
  private readonly mayBypass: boolean;
  private free: FreeFrames;
  private mustRestart = false;
  private hasBeenFull = false;
  /** For `legalEviction`. */
  private loading = NO_EVICTIONS;

  constructor(trace: References, choice: Choice, frames: number, watcher?: Watcher) {
    this.trace = trace;
    this.choice = choice;
    this.watcher = watcher;
    this.mayBypass = mayBypass(choice);
    this.frames = frames | 0;
    this.pages = trace.pages;
    this.pageByFrame = new Int32Array(frames).fill(NONE);
    this.frameByPage = new Int32Array(trace.pages).fill(NONE);
    this.bits = new Uint8Array(frames);
    this.usage = timesFor(trace, frames * USAGE);
    this.free = new FreeFrames(frames);
    this.period = tickPeriod(choice);
    this.histories = new Uint32Array(frames);
    this.usedTicks = timesFor(trace, frames);
    this.source = randomSource(choice, frames);
    this.replacer = createReplacer(this, choice, trace);
  }

  pageIn(frame: number): number {
    return this.pageByFrame[frame];
  }

  frameOf(page: number): number {
    return this.frameByPage[page];
  }

  referenced(frame: number): boolean {
    return (this.bits[frame] & R_BIT) !== 0;
  }

  modified(frame: number): boolean {
    return (this.bits[frame] & M_BIT) !== 0;
  }

  clearReferenced(frame: number): void {
    this.bits[frame] &= ~R_BIT;
  }

  clean(frame: number): void {
    if (!this.modified(frame)) return;
    this.writeBacks++;
    this.bits[frame] &= ~M_BIT;
    this.watcher?.cleaned(this.pageByFrame[frame]);
  }

  evict(frame: number): void {
    this.empty(legalEviction(this, frame, this.loading));
    this.usage[frame * USAGE + USES] = 0;
    this.usage[frame * USAGE + LAST_USE] = 0;
    this.free.add(frame);
  }

  uses(frame: number): number {
    return this.usage[frame * USAGE + USES];
  }

  lastUse(frame: number): number {
    return this.usage[frame * USAGE + LAST_USE];
  }

  /** No hit is late here. */
  watch(): void {}

  history(frame: number): number {
    return this.histories[frame];
  }

  ticksUsed(frame: number): number {
    return this.usedTicks[frame];
  }

  random(limit: number): number {
    return this.source.below(limit);
  }

  run(from: number, to: number): void {
    if (this.mustRestart) this.restart();
    this.now = from;
    this.ticks = ticksBy(from, this.period);
    runWithTicks(
      this.trace,
      from,
      to,
      this.period,
      (block, first, end) => this.stretch(block, first, end),
      () => this.tick(),
    );
  }

  /** Makes one reference, which need not be the trace's, and then the tick if one falls due. */
  step(page: number, write: number): void {
    if (this.mustRestart) this.restart();
    const { now, period } = this;
    try {
      this.reference(page, write);
    } catch (error) {
      throw policyFailure(error, this, now + 1);
    }
    if (period !== 0 && this.now % period === 0) this.tick();
  }

  /**
   * Between references, ends a page's existence: its frame is freed with no write-back, and the policy forgets it.
   * A policy with no `removed` is started again before the next reference. The watcher hears nothing.
   */
  remove(page: number): void {
    const frame = this.frameByPage[page];
    if (frame !== NONE) {
      this.frameByPage[page] = NONE;
      this.pageByFrame[frame] = NONE;
      this.bits[frame] = 0;
      this.free.add(frame);
      this.mustRestart = !this.replacer.removed;
    }
    try {
      this.replacer.removed?.(frame, page);
    } catch (error) {
      throw policyFailure(error, this, this.now);
    }
  }

  resetCounts(): void {
    this.faults = 0;
    this.writeBacks = 0;
  }

  /** A new run of the policy sees the remaining pages fill an empty memory, as if by the latest references. */
  private restart(): void {
    const { now, faults } = this;
    const remaining = Array.from(this.pageByFrame, (page, frame) => ({ page, write: this.bits[frame] & M_BIT })).filter(
      ({ page }) => page !== NONE,
    );
    for (const array of [this.pageByFrame, this.frameByPage]) array.fill(NONE);
    this.bits.fill(0);
    this.free = new FreeFrames(this.frames);
    this.now -= remaining.length;
    this.replacer = createReplacer(this, this.choice, this.trace);
    try {
      for (const { page, write } of remaining) this.fault(page, write);
    } catch (error) {
      throw policyFailure(error, this, now);
    }
    this.faults = faults;
    this.mustRestart = false;
  }

  private stretch({ start, ids, flags }: TraceBlock, first: number, end: number): void {
    let at = first;
    try {
      for (; at < end; at++) this.reference(ids[at], flags[at] & WRITE);
    } catch (error) {
      throw policyFailure(error, this, start + at + 1);
    }
  }

  private tick(): void {
    try {
      this.replacer.tick?.();
    } catch (error) {
      throw policyFailure(error, this, this.now);
    }
    for (let frame = 0, end = this.free.untouched; frame < end; frame++) {
      const used = (this.bits[frame] & USED_BIT) === 0 ? 0 : 1;
      this.histories[frame] = (this.histories[frame] >>> 1) | (used << 31);
      this.usedTicks[frame] += used;
      this.bits[frame] &= M_BIT;
    }
    this.ticks++;
  }

  private reference(page: number, write: number): void {
    const frame = this.frameByPage[page];
    if (frame === NONE) {
      this.fault(page, write);
      return;
    }
    this.bits[frame] |= R_BIT | USED_BIT | write;
    this.usage[frame * USAGE + USES]++;
    this.usage[frame * USAGE + LAST_USE] = ++this.now;
    this.replacer.hit?.(frame, page);
  }

  private fault(page: number, write: number): void {
    const frame = this.free.count > 0 ? this.free.takeLowest() : this.makeRoom(page);
    if (frame === NONE) {
      this.bypass(write);
      return;
    }
    this.pageByFrame[frame] = page;
    this.frameByPage[page] = frame;
    this.bits[frame] = R_BIT | USED_BIT | write;
    if (this.period !== 0) {
      this.histories[frame] = 0;
      this.usedTicks[frame] = 0;
    }
    this.faults++;
    if (this.hasBeenFull) this.loading = frame;
    this.usage[frame * USAGE + USES] = 1;
    this.usage[frame * USAGE + LAST_USE] = ++this.now;
    this.replacer.loaded?.(frame, page);
    this.loading = NO_EVICTIONS;
  }

  /** A write to a page that is left out goes straight back. */
  private bypass(write: number): void {
    this.faults++;
    this.writeBacks += write;
    this.now++;
  }

  /** Returns the frame to fill, or NONE if the page is to be left out. */
  private makeRoom(wanted: number): number {
    this.hasBeenFull = true;
    this.loading = NONE;
    const frame = this.mayBypass ? this.replacer.victim(wanted) : legalVictim(this.replacer, this.frames, wanted);
    if (frame === NONE) return NONE;
    if (this.free.count === 0) {
      this.empty(frame);
      return frame;
    }
    if (this.pageByFrame[frame] !== NONE) this.evict(frame);
    return this.free.takeLowest();
  }

  private empty(frame: number): void {
    const page = this.pageByFrame[frame];
    const dirty = this.bits[frame] & M_BIT;
    this.writeBacks += dirty;
    this.frameByPage[page] = NONE;
    this.pageByFrame[frame] = NONE;
    this.bits[frame] = 0;
    this.watcher?.evicted(page, dirty !== 0);
  }
}

export function* replay(trace: References, choice: Choice, sizes: Float64Array, warmup: number): Pass<Counts> {
  const counts = emptyCounts(sizes.length);
  for (const [index, frames] of sizes.entries()) {
    const memory = new PlainMemory(trace, choice, frames);
    yield* drive(memory, trace, warmup);
    counts.faults[index] = memory.faults;
    counts.writeBacks[index] = memory.writeBacks;
  }
  return counts;
}
