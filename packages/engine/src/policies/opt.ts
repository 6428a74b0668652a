import { futureOf } from "../future.ts";
import { defineBuiltIn } from "../policy.ts";
import { Heap } from "../structures/heap.ts";
import { nothingToForget } from "./common.ts";

/**
 * Belady's MIN (1966), in the form of Mattson et al. (1970). They leave open which of the pages never used again
 * goes first. That changes write-backs but not faults; here it is the least recently used. It does not foresee removals.
 */
export const opt = defineBuiltIn({
  name: "opt",
  summary: "the page used furthest in the future",
  source: "Belady 1966; Mattson et al. 1970",
  shows: "next use",
  isStack: () => true,
  create(mmu, _settings, trace) {
    const { nextUse } = futureOf(trace);
    const latestFirst = new Heap(mmu.frames);
    const use = (frame: number): void => latestFirst.set(frame, -nextUse[mmu.now - 1]);
    const state = (frame: number): string => {
      const next = -latestFirst.keyOf(frame);
      return next < nextUse.length ? `${next + 1}` : "never";
    };
    return { victim: () => latestFirst.least(), loaded: use, hit: use, removed: nothingToForget, state };
  },
});
