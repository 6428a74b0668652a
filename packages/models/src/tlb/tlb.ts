import { Lists, NONE, type Pass, PlainMemory } from "@faultcurve/engine";
import { type Trace, WRITE } from "@faultcurve/trace";
import { countAfterWarmup, type Replay } from "../shared/backing.ts";

export interface TlbShape {
  entries: number;
  /** Entries in a set. It divides `entries`. */
  ways: number;
}

export interface TlbCounts {
  faults: number;
  writeBacks: number;
  /** Every fault is one. */
  misses: number;
  /** Entries dropped because their page was evicted. */
  invalidations: number;
}

/** The pages whose numbers leave one remainder, and which of them have an entry, least recently used first. */
interface TlbSet {
  size: number;
  entries: Lists;
}

class Tlb {
  misses = 0;
  invalidations = 0;
  private readonly setOf: TlbSet[] = [];
  /** Each page's number among the pages of its set. */
  private readonly memberOf: Int32Array;
  private readonly ways: number;

  constructor(pageNumbers: BigUint64Array, { entries, ways }: TlbShape) {
    const sets = new Map<bigint, TlbSet>();
    const setCount = BigInt(entries / ways);
    this.ways = ways;
    this.memberOf = new Int32Array(pageNumbers.length);
    pageNumbers.forEach((number, page) => {
      const set = sets.get(number % setCount) ?? { size: 0, entries: new Lists(0) };
      sets.set(number % setCount, set);
      this.setOf[page] = set;
      this.memberOf[page] = set.size++;
    });
    for (const set of sets.values()) set.entries = new Lists(set.size);
  }

  translate(page: number): void {
    const { entries } = this.setOf[page];
    if (entries.listOf(this.memberOf[page]) === NONE) {
      this.misses++;
      if (entries.size() === this.ways) entries.shift();
    }
    entries.push(this.memberOf[page]);
  }

  invalidate(page: number): void {
    const { entries } = this.setOf[page];
    if (entries.listOf(this.memberOf[page]) === NONE) return;
    entries.remove(this.memberOf[page]);
    this.invalidations++;
  }
}

export function countTlb(run: Replay & { trace: Pick<Trace, "pageNumbers"> }, shape: TlbShape): Pass<TlbCounts> {
  const { ids, flags, pages, pageNumbers } = run.trace;
  const tlb = new Tlb(pageNumbers, shape);
  const watcher = { evicted: (page: number) => tlb.invalidate(page), cleaned() {} };
  const memory = new PlainMemory(run.trace, run.choice, Math.min(run.frames, pages), watcher);
  function replay(from: number, to: number): void {
    for (let time = from; time < to; time++) {
      // The victim's entry goes before the new one comes, so a fault can reuse it.
      memory.step(ids[time], flags[time] & WRITE);
      if (time === 0 || ids[time] !== ids[time - 1]) tlb.translate(ids[time]);
    }
  }
  return countAfterWarmup(run, replay, () => ({
    faults: memory.faults,
    writeBacks: memory.writeBacks,
    misses: tlb.misses,
    invalidations: tlb.invalidations,
  }));
}
