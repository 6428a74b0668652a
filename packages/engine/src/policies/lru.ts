import { defineBuiltIn } from "../policy.ts";
import { Lists } from "../structures/lists.ts";

/** As in Mattson, Gecsei, Slutz and Traiger (1970). */
export const lru = defineBuiltIn({
  name: "lru",
  summary: "the page used longest ago",
  source: "Mattson et al. 1970",
  shows: "1 for the most recently used, and so on",
  isStack: () => true,
  create(mmu) {
    const byUse = new Lists(mmu.frames);
    const use = (frame: number): void => byUse.push(frame);
    return {
      victim: () => byUse.oldest(),
      loaded: use,
      hit: use,
      removed: (frame) => byUse.discard(frame),
      state: (frame) => `${byUse.rank(frame)}`,
    };
  },
});
