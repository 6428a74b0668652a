import type { Random } from "@faultcurve/core";
import { type References, type TraceBlock, WRITE } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import { type Counts, emptyCounts } from "../curve.ts";
import type { Mmu, Replacer } from "../policy.ts";
import { FreeFrames } from "../structures/free-frames.ts";
import { NONE } from "../structures/lists.ts";
import { mayBypass } from "../traits.ts";
import { FrameTable } from "./frame-table.ts";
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

/** Hears of pages that leave memory or are written back. */
export interface Watcher {
  /** Comes before any eviction that the fault causes. */
  faulted?(page: number): void;
  evicted(page: number, dirty: boolean): void;
  cleaned(page: number): void;
}

/** One memory, one reference at a time. This is the definition that every kernel must match. */
export class PlainMemory extends FrameTable implements Mmu, Machine {
  now = 0;
  ticks = 0;
  faults = 0;
  writeBacks = 0;
  replacer: Replacer;
  private readonly choice: Choice;
  private readonly trace: References;
  private readonly period: number;
  private readonly source: Pick<Random, "below">;
  private readonly watcher: Watcher | undefined;
  private readonly mayBypass: boolean;
  private free: FreeFrames;
  private mustRestart = false;
  private hasBeenFull = false;
  /** For `legalEviction`. */
  private loading = NO_EVICTIONS;

  constructor(trace: References, choice: Choice, frames: number, watcher?: Watcher) {
    super(trace, frames);
    this.trace = trace;
    this.choice = choice;
    this.watcher = watcher;
    this.mayBypass = mayBypass(choice);
    this.free = new FreeFrames(frames);
    this.period = tickPeriod(choice);
    this.source = randomSource(choice, frames);
    this.replacer = createReplacer(this, choice, trace);
  }

  clean(frame: number): void {
    if (!this.modified(frame)) return;
    this.writeBacks++;
    this.clearModified(frame);
    this.watcher?.cleaned(this.pageIn(frame));
  }

  evict(frame: number): void {
    this.empty(legalEviction(this, frame, this.loading));
    this.blank(frame);
    this.free.add(frame);
  }

  /** No hit is late here. */
  watch(): void {}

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
    const frame = this.frameOf(page);
    if (frame !== NONE) {
      this.unmap(page);
      this.blank(frame);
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
    const remaining: { page: number; write: number }[] = [];
    for (let frame = 0; frame < this.free.untouched; frame++) {
      if (this.pageIn(frame) === NONE) continue;
      remaining.push({ page: this.pageIn(frame), write: this.dirtyBit(frame) });
      this.unmap(this.pageIn(frame));
      this.blank(frame);
    }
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
    this.sampleBits(this.free.untouched);
    this.ticks++;
  }

  private reference(page: number, write: number): void {
    const frame = this.frameOf(page);
    if (frame === NONE) {
      this.watcher?.faulted?.(page);
      this.fault(page, write);
      return;
    }
    this.touch(frame, write, ++this.now);
    this.replacer.hit?.(frame, page);
  }

  private fault(page: number, write: number): void {
    const frame = this.free.count > 0 ? this.free.takeLowest() : this.makeRoom(page);
    if (frame === NONE) {
      this.bypass(write);
      return;
    }
    this.map(frame, page, write, ++this.now);
    if (this.period !== 0) this.forgetTicks(frame);
    this.faults++;
    if (this.hasBeenFull) this.loading = frame;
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
    if (this.pageIn(frame) !== NONE) this.evict(frame);
    return this.free.takeLowest();
  }

  private empty(frame: number): void {
    const page = this.pageIn(frame);
    const dirty = this.dirtyBit(frame);
    this.writeBacks += dirty;
    this.unmap(page);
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
