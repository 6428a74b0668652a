import type { Policy } from "../policy.ts";
import { FrameQueue } from "../structures/frame-queue.ts";
import { clock } from "./clock.ts";
import { bitR } from "./common.ts";

/**
 * Tanenbaum's queue, whose referenced pages go to the back. Clock's ring picks the same victims until a page is
 * removed: here the page that takes its frame joins the back.
 */
export const secondChance: Policy = {
  ...clock,
  name: "second-chance",
  summary: "as clock: the oldest page with R clear, sending the others to the back",
  source: "Tanenbaum, Modern Operating Systems",
  create(mmu, settings) {
    const queue = new FrameQueue(mmu.frames);
    const loadsClear = settings["load-bit"] === 0;
    return {
      victim() {
        let frame = queue.rotate();
        for (; mmu.referenced(frame); frame = queue.rotate()) mmu.clearReferenced(frame);
        return frame;
      },
      loaded(frame) {
        queue.loaded(frame);
        if (loadsClear) mmu.clearReferenced(frame);
      },
      removed: (frame) => queue.removed(frame),
      state: (frame) => bitR(mmu, frame),
      hand: () => queue.oldest(),
    };
  },
};
