import { definePolicy } from "../policy.ts";
import { Lists } from "../structures/lists.ts";
import { bitR, framesFor, share } from "./common.ts";

const INACTIVE = 0;
const ACTIVE = 1;

/**
 * After the active and inactive lists of Linux (mm/vmscan.c), where an active page is deactivated whatever its R.
 * It has one pair of lists in a fixed ratio, no refault detection, and R cleared on load in place of the kernel's
 * second trip round the inactive list. `linux` is the model of the kernel itself.
 */
export const twoList = definePolicy({
  name: "two-list",
  summary: "the oldest inactive page with R clear; one with R set becomes active",
  source: "Linux, mm/vmscan.c",
  shows: "list,R",
  parameters: { active: share("the active list's greatest share of the frames", 0.5) },
  create(mmu, { active }) {
    const activeSize = framesFor(active, mmu.frames);
    const lists = new Lists(mmu.frames, 2);

    function deactivate(frame: number): void {
      mmu.clearReferenced(frame);
      lists.push(frame, INACTIVE);
    }

    return {
      victim() {
        while (mmu.referenced(lists.oldest(INACTIVE))) {
          lists.push(lists.oldest(INACTIVE), ACTIVE);
          if (lists.size(ACTIVE) > activeSize) deactivate(lists.oldest(ACTIVE));
        }
        return lists.oldest(INACTIVE);
      },
      loaded: deactivate,
      removed: (frame) => lists.discard(frame),
      state: (frame) => `${lists.listOf(frame) === ACTIVE ? "act" : "inact"},${bitR(mmu, frame)}`,
    };
  },
});
