import { defineBuiltIn } from "../policy.ts";
import { Lists, NONE } from "../structures/lists.ts";
import { framesFor, share } from "./common.ts";
import { HitCounts } from "./hit-counts.ts";

const SMALL = 0;
const MAIN = 1;
const MOST_HITS = 3;

/**
 * Yang, Qiu, Zhang, Yue and Rashmi (2023): quick demotion by a small FIFO, before a Clock of two bits. As in their
 * libCacheSim, the Clock never exceeds its share, so a fault may evict from both.
 */
export const qdLpFifo = defineBuiltIn({
  name: "qd-lp-fifo",
  summary: "the oldest unused page of a small FIFO; a used one, or a ghost, displaces a page of a Clock of two bits",
  source: "Yang, Qiu, Zhang, Yue and Rashmi 2023",
  shows: "queue,hits",
  parameters: { small: share("the small queue's share of the frames", 0.1) },
  freesSeveral: () => true,
  create(mmu, { small }, trace) {
    const mainSize = mmu.frames - framesFor(small, mmu.frames);
    const ghostSize = framesFor(1 - small, mmu.frames);
    const queues = new Lists(mmu.frames, 2);
    const ghosts = new Lists(mmu.pages);
    const hits = new HitCounts(mmu, trace, MOST_HITS);
    // Asked before a victim's ghost can push this one out, or at the load if a frame was free.
    let wasGhost = false;

    function leaveMain(): number {
      hits.firstAtZero(queues, MAIN);
      return queues.shift(MAIN);
    }

    /** Returns the frame whose page must go to make room, or NONE. */
    function enterMain(frame: number): number {
      const displaced = queues.size(MAIN) === mainSize ? leaveMain() : NONE;
      hits.clear(frame);
      queues.push(frame, MAIN);
      return displaced;
    }

    return {
      victim(page) {
        wasGhost = ghosts.discard(page);
        while (queues.size(SMALL) > 0) {
          const frame = queues.shift(SMALL);
          if (hits.of(frame) === 0) {
            ghosts.push(mmu.pageIn(frame));
            if (ghosts.size() > ghostSize) ghosts.shift();
            return frame;
          }
          const displaced = enterMain(frame);
          if (displaced !== NONE) return displaced;
        }
        return leaveMain();
      },
      loaded(frame, page) {
        if (wasGhost || ghosts.discard(page)) {
          const displaced = enterMain(frame);
          if (displaced !== NONE) mmu.evict(displaced);
        } else {
          hits.clear(frame);
          queues.push(frame, SMALL);
        }
        wasGhost = false;
      },
      removed(frame, page) {
        queues.discard(frame);
        ghosts.discard(page);
      },
      state: (frame) => `${queues.listOf(frame) === SMALL ? "S" : "M"},${hits.of(frame)}`,
    };
  },
});
