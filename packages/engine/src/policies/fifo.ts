import { definePolicy } from "../policy.ts";
import { after } from "../structures/hand.ts";

/** Belady (1966). Frames fill in order, so the oldest page is always under a hand that goes round. */
export const fifo = definePolicy({
  name: "fifo",
  summary: "the page loaded longest ago",
  source: "Belady 1966",
  create(mmu) {
    let hand = 0;
    return {
      victim() {
        const frame = hand;
        hand = after(frame, mmu.frames);
        return frame;
      },
      hand: () => hand,
    };
  },
});
