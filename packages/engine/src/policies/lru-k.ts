import { defineBuiltIn } from "../policy.ts";
import { Heap } from "../structures/heap.ts";

/** Notes a reference in `times`: for each page, those of its last K, latest first; 0 where there was none. */
function record(times: Int32Array, k: number, page: number, now: number): void {
  for (let at = page * k + k - 1; at > page * k; at--) times[at] = times[at - 1];
  times[page * k] = now;
}

/**
 * O'Neil, O'Neil and Weikum (1993), with LRU among pages used fewer than K times. It departs from the paper's two
 * refinements: no period makes references count as correlated, and history is never discarded.
 */
export const lruK = defineBuiltIn({
  name: "lru-k",
  summary: "the page whose K-th latest reference is oldest",
  source: "O'Neil, O'Neil and Weikum 1993",
  shows: "K-th latest use",
  parameters: { k: { about: "how many references to look back", default: 2, min: 1, max: 16 } },
  isStack: () => true,
  priority(pages, { k }) {
    const times = new Int32Array(pages * k);
    return (page, now) => {
      record(times, k, page, now);
      return times[page * k + k - 1];
    };
  },
  create(mmu, { k }) {
    const times = new Int32Array(mmu.pages * k);
    const kthUse = (frame: number): number => times[mmu.pageIn(frame) * k + k - 1];
    const lastUse = (frame: number): number => times[mmu.pageIn(frame) * k];
    const oldestFirst = new Heap(mmu.frames);
    const hit = (_frame: number, page: number): void => record(times, k, page, mmu.now);
    return {
      victim: () => oldestFirst.leastNow(kthUse, lastUse),
      loaded(frame, page) {
        hit(frame, page);
        oldestFirst.set(frame, kthUse(frame), mmu.now);
      },
      hit,
      lastHits: k,
      removed: (_frame, page) => times.fill(0, page * k, (page + 1) * k),
      state: (frame) => `${kthUse(frame) || "none"}`,
    };
  },
});
