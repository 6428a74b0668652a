import { defineBuiltIn } from "../policy.ts";
import { after, lowestFrom } from "../structures/hand.ts";
import { NONE } from "../structures/lists.ts";
import { bitsRM, nothingToForget } from "./common.ts";

/**
 * Carr and Hennessy (1981), in Tanenbaum's form for one process. Here a write completes within the lap that starts
 * it, and counts as a write-back even if the page then stays. Where he takes any clean page, we take the oldest.
 */
export const wsclock = defineBuiltIn({
  name: "wsclock",
  summary: "the first clean page from the hand that is older than the window, writing old dirty pages on the way",
  source: "Carr and Hennessy 1981",
  shows: "R,M,last seen used",
  parameters: {
    window: { about: "the working set's window, in references", default: 1000, min: 1, max: 2 ** 30, time: true },
  },
  scans: (frames, { window }) => (frames <= window ? frames / 4 : 0),
  cleans: true,
  create(mmu, { window }) {
    const seenUsed = new Float64Array(mmu.frames);
    const cleanThenOldest = (frame: number): number => seenUsed[frame] - (mmu.modified(frame) ? 0 : mmu.now + 1);
    let hand = 0;

    function lap(): number {
      let firstWritten = NONE;
      for (let step = 0, frame = hand; step < mmu.frames; step++, frame = after(frame, mmu.frames)) {
        if (mmu.referenced(frame)) {
          mmu.clearReferenced(frame);
          seenUsed[frame] = mmu.now;
        } else if (mmu.now - seenUsed[frame] > window) {
          if (!mmu.modified(frame)) return frame;
          mmu.clean(frame);
          if (firstWritten === NONE) firstWritten = frame;
        }
      }
      return firstWritten === NONE ? lowestFrom(hand, mmu.frames, cleanThenOldest) : firstWritten;
    }

    return {
      victim() {
        const frame = lap();
        hand = after(frame, mmu.frames);
        return frame;
      },
      loaded(frame) {
        seenUsed[frame] = mmu.now;
      },
      removed: nothingToForget,
      state: (frame) => `${bitsRM(mmu, frame)},${seenUsed[frame]}`,
      hand: () => hand,
    };
  },
});
