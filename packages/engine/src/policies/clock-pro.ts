import { definePolicy, type Mmu } from "../policy.ts";
import { Lists, NONE } from "../structures/lists.ts";
import { bitR, framesFor, share } from "./common.ts";

const HOT = 0;
const COLD = 1;

/** The paper's one ring as three queues, whose oldest pages are those under its hot, cold and test hands. */
class ClockPro {
  readonly resident: Lists;
  /** Cold pages in their test period, resident or not. */
  readonly onTest: Lists;
  /** When each page last went to the head of the ring, which orders pages across the queues. */
  private readonly turn: Float64Array;
  private readonly mmu: Mmu;
  private readonly leastCold: number;
  private readonly mostGhosts: number;
  private coldTarget: number;
  private turns = 0;
  private ghosts = 0;
  private hasEvicted = false;

  constructor(mmu: Mmu, leastCold: number, mostGhosts: number) {
    this.mmu = mmu;
    this.resident = new Lists(mmu.pages, 2);
    this.onTest = new Lists(mmu.pages);
    this.turn = new Float64Array(mmu.pages);
    this.leastCold = leastCold;
    this.mostGhosts = mostGhosts;
    this.coldTarget = leastCold;
  }

  /** The cold hand. */
  victim(): number {
    this.hasEvicted = true;
    for (;;) {
      const page = this.resident.oldest(COLD);
      const frame = this.mmu.frameOf(page);
      if (this.takeR(page)) {
        this.reused(page);
        continue;
      }
      this.resident.remove(page);
      if (this.isOnTest(page)) this.ghosts++;
      while (this.ghosts > this.mostGhosts) this.endOldestTest();
      return frame;
    }
  }

  loaded(page: number): void {
    this.takeR(page);
    const filling = !this.hasEvicted && this.resident.size(HOT) < this.mmu.frames - this.leastCold;
    if (filling) this.toHead(page, HOT);
    else this.reused(page);
  }

  /** Its test is called off, and so moves the cold target neither way. */
  removed(page: number): void {
    if (this.isOnTest(page)) this.leaveTest(page);
    this.resident.discard(page);
    this.endTestsPassed();
  }

  /** A cold page reused in its test period turns hot, if a hot page older than it can be turned cold to make room. */
  private reused(page: number): void {
    let promoted = this.isOnTest(page);
    if (promoted) this.adapt(1);
    while (promoted && this.resident.size(HOT) >= this.mmu.frames - this.coldTarget) promoted = this.demoteBefore(page);
    if (this.isOnTest(page)) this.leaveTest(page);
    this.toHead(page, promoted ? HOT : COLD);
    if (promoted) this.endTestsPassed();
    else this.onTest.push(page);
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
    const reused = this.resident.listOf(page) === COLD && this.mmu.referenced(this.mmu.frameOf(page));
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
    this.coldTarget = Math.max(this.leastCold, Math.min(this.mmu.frames - this.leastCold, this.coldTarget + change));
  }

  private takeR(page: number): boolean {
    const frame = this.mmu.frameOf(page);
    const referenced = this.mmu.referenced(frame);
    this.mmu.clearReferenced(frame);
    return referenced;
  }

  private toHead(page: number, status: number): void {
    this.resident.push(page, status);
    this.turn[page] = ++this.turns;
  }
}

/**
 * Jiang, Chen and Zhang (2005). Where the paper is silent it decides as Caffeine's simulator does: memory fills with
 * hot pages first, the cold share has a floor, a reused cold page starts a new test, and one that the hot hand
 * overtakes is not promoted.
 */
export const clockPro = definePolicy({
  name: "clock-pro",
  summary: "the first cold page with R clear; a cold page reused in its test period turns hot",
  source: "Jiang, Chen and Zhang 2005",
  shows: "status,R",
  parameters: {
    cold: { ...share("the least share of the frames for cold pages, and for hot", 0.01), max: 0.5 },
    ghosts: { about: "non-resident pages on test, for each frame", default: 1, min: 0, max: 100, fractional: true },
  },
  create(mmu, { cold, ghosts }) {
    const ring = new ClockPro(mmu, Math.max(1, framesFor(cold, mmu.frames)), framesFor(ghosts, mmu.frames));
    const status = (page: number): string => {
      if (ring.resident.listOf(page) === HOT) return "hot";
      return ring.onTest.listOf(page) === NONE ? "cold" : "test";
    };
    return {
      victim: () => ring.victim(),
      loaded: (_frame, page) => ring.loaded(page),
      removed: (_frame, page) => ring.removed(page),
      state: (frame) => `${status(mmu.pageIn(frame))},${bitR(mmu, frame)}`,
    };
  },
});
