import type { Mmu, Replacer } from "../policy.ts";
import { Lists, NONE } from "../structures/lists.ts";
import { ReuseBits } from "./reuse-bits.ts";

const HOT = 0;
const COLD = 1;

interface Rules {
  leastCold: number;
  mostCold: number;
  mostGhosts: number;
  /** Whether a reused cold page that does not turn hot starts a new test, or is evicted. */
  retests: boolean;
  repeats: number;
}

/** CLOCK-Pro's one ring as three queues, whose oldest pages are those under its hot, cold and test hands. */
export class ClockProRing implements Replacer {
  private readonly resident: Lists;
  /** Cold pages in their test period, resident or not. */
  private readonly onTest: Lists;
  /** When each page last went to the head of the ring, which orders pages across the queues. */
  private readonly turn: Float64Array;
  private readonly mmu: Mmu;
  private readonly rules: Rules;
  private readonly reuse: ReuseBits;
  private coldTarget: number;
  private turns = 0;
  private ghosts = 0;
  private hasEvicted = false;

  constructor(mmu: Mmu, rules: Rules) {
    this.mmu = mmu;
    this.resident = new Lists(mmu.pages, 2);
    this.onTest = new Lists(mmu.pages);
    this.turn = new Float64Array(mmu.pages);
    this.rules = rules;
    this.reuse = new ReuseBits(mmu, rules.repeats);
    this.coldTarget = rules.leastCold;
  }

  /** The cold hand. */
  victim(): number {
    this.hasEvicted = true;
    for (;;) {
      const page = this.resident.oldest(COLD);
      const frame = this.mmu.frameOf(page);
      if (this.takeR(page) && this.keeps(page)) continue;
      this.resident.remove(page);
      if (this.isOnTest(page)) this.ghosts++;
      while (this.ghosts > this.rules.mostGhosts) this.endOldestTest();
      return frame;
    }
  }

  loaded(frame: number, page: number): void {
    this.reuse.loaded(frame);
    const filling = !this.hasEvicted && this.resident.size(HOT) < this.mmu.frames - this.rules.leastCold;
    if (filling) this.toHead(page, HOT);
    else if (!this.promotes(page)) this.startTest(page);
  }

  /** Its test is called off, and so moves the cold target neither way. */
  removed(_frame: number, page: number): void {
    if (this.isOnTest(page)) this.leaveTest(page);
    this.resident.discard(page);
    this.endTestsPassed();
  }

  state(frame: number): string {
    const page = this.mmu.pageIn(frame);
    const status = this.resident.listOf(page) === HOT ? "hot" : this.isOnTest(page) ? "test" : "cold";
    return `${status},${Number(this.reuse.isSet(frame))}`;
  }

  /** Says whether a resident cold page that has been reused stays. */
  private keeps(page: number): boolean {
    if (this.promotes(page)) return true;
    if (this.rules.retests) this.startTest(page);
    return this.rules.retests;
  }

  /** A cold page reused in its test period turns hot, if a hot page older than it can be turned cold to make room. */
  private promotes(page: number): boolean {
    let promoted = this.isOnTest(page);
    if (promoted) this.adapt(1);
    while (promoted && this.resident.size(HOT) >= this.mmu.frames - this.coldTarget) promoted = this.demoteBefore(page);
    if (this.isOnTest(page)) this.leaveTest(page);
    if (!promoted) return false;
    this.toHead(page, HOT);
    this.endTestsPassed();
    return true;
  }

  private startTest(page: number): void {
    this.toHead(page, COLD);
    this.onTest.push(page);
  }

  /** The hot hand. Says whether it turned a page cold before it came to `page`. */
  private demoteBefore(page: number): boolean {
    while (this.isOnTest(page) && this.resident.size(HOT) > 0) {
      const hot = this.resident.oldest(HOT);
      const referenced = this.takeR(hot);
      this.toHead(hot, referenced ? HOT : COLD);
      this.endTestsPassed();
      if (!referenced) return true;
    }
    return false;
  }

  /** The hot hand ends the test of every cold page that it passes on its way to the oldest hot one. */
  private endTestsPassed(): void {
    if (this.resident.size(HOT) === 0) return;
    const oldestHot = this.turn[this.resident.oldest(HOT)];
    while (this.onTest.size() > 0 && this.turn[this.onTest.oldest()] < oldestHot) this.endOldestTest();
  }

  private endOldestTest(): void {
    const page = this.onTest.oldest();
    const reused = this.resident.listOf(page) === COLD && this.reuse.isSet(this.mmu.frameOf(page));
    this.leaveTest(page);
    this.adapt(reused ? 1 : -1);
  }

  private leaveTest(page: number): void {
    this.onTest.remove(page);
    if (this.resident.listOf(page) === NONE) this.ghosts--;
  }

  private isOnTest(page: number): boolean {
    return this.onTest.listOf(page) !== NONE;
  }

  private adapt(change: number): void {
    this.coldTarget = Math.max(this.rules.leastCold, Math.min(this.rules.mostCold, this.coldTarget + change));
  }

  private takeR(page: number): boolean {
    const frame = this.mmu.frameOf(page);
    const referenced = this.reuse.isSet(frame);
    this.mmu.clearReferenced(frame);
    return referenced;
  }

  private toHead(page: number, status: number): void {
    this.resident.push(page, status);
    this.turn[page] = ++this.turns;
  }
}
