import { definePolicy } from "../policy.ts";
import { FrameQueue } from "../structures/frame-queue.ts";

/** Belady (1966). */
export const fifo = definePolicy({
  name: "fifo",
  summary: "the page loaded longest ago",
  source: "Belady 1966",
  create(mmu) {
    const queue = new FrameQueue(mmu.frames);
    return {
      victim: () => queue.rotate(),
      loaded: (frame) => queue.loaded(frame),
      removed: (frame) => queue.removed(frame),
      hand: () => queue.oldest(),
    };
  },
});
