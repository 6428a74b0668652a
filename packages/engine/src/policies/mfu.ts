import { defineBuiltIn } from "../policy.ts";
import { Heap } from "../structures/heap.ts";
import { COUNTING, UseCounts } from "./use-counts.ts";

/** As in Silberschatz, which leaves ties open. */
export const mfu = defineBuiltIn({
  name: "mfu",
  summary: "the most references since loading; among equals, the least recently used",
  source: "Silberschatz et al., Operating System Concepts",
  shows: "count",
  parameters: COUNTING,
  isStack: ({ remember }) => remember === 1,
  create(mmu, settings) {
    const uses = new UseCounts(mmu, settings);
    const mostFirst = new Heap(mmu.frames);
    return {
      victim: () => uses.evict(mostFirst.least()),
      loaded(frame, page) {
        uses.load(frame, page);
        mostFirst.set(frame, -uses.counts[frame], mmu.now);
      },
      hit(frame) {
        uses.use(frame);
        mostFirst.set(frame, -uses.counts[frame], mmu.now);
      },
      removed: (_frame, page) => uses.forget(page),
      state: (frame) => `${uses.counts[frame]}`,
    };
  },
});
