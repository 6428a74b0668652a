import { definePolicy } from "../policy.ts";
import { Lists } from "../structures/lists.ts";
import { framesFor, share } from "./common.ts";

const SMALL = 0;
const MAIN = 1;
const MOST_HITS = 3;

/**
 * Yang, Zhang, Qiu, Yue and Rashmi (2023). Their pseudocode may evict from the main queue too while it makes room in
 * the small one; here, as in their libCacheSim, a fault evicts one page and the main queue shrinks at later faults.
 */
export const s3Fifo = definePolicy({
  name: "s3-fifo",
  summary: "the oldest little-used page of a small FIFO, or of a main FIFO that reinserts used pages",
  source: "Yang et al. 2023",
  shows: "queue,hits",
  parameters: {
    small: share("the small queue's share of the frames", 0.1),
    promote: { about: "the hits that move a page to the main queue", default: 2, min: 1, max: MOST_HITS },
  },
  create(mmu, { small, promote }) {
    const mainSize = mmu.frames - framesFor(small, mmu.frames);
    const ghostSize = framesFor(1 - small, mmu.frames);
    const queues = new Lists(mmu.frames, 2);
    const ghosts = new Lists(mmu.pages);
    // The MMU counts each page's uses. So many of them no longer count as hits.
    const spent = new Int32Array(mmu.frames);
    const hits = (frame: number): number => Math.min(MOST_HITS, mmu.uses(frame) - spent[frame]);
    // Asked before a victim's ghost can push this one out, or at the load if a frame was free.
    let wasGhost = false;

    function toMain(frame: number, hitsLeft: number): void {
      spent[frame] = mmu.uses(frame) - hitsLeft;
      queues.push(frame, MAIN);
    }

    function fromSmall(): number {
      while (queues.size(SMALL) > 0) {
        const frame = queues.oldest(SMALL);
        if (hits(frame) < promote) {
          ghosts.push(mmu.pageIn(frame));
          if (ghosts.size() > ghostSize) ghosts.shift();
          return frame;
        }
        toMain(frame, 0);
      }
      return fromMain();
    }

    function fromMain(): number {
      for (;;) {
        const frame = queues.oldest(MAIN);
        const count = hits(frame);
        if (count === 0) return frame;
        toMain(frame, count - 1);
      }
    }

    return {
      victim(page) {
        wasGhost = ghosts.discard(page);
        return queues.size(MAIN) > mainSize ? fromMain() : fromSmall();
      },
      loaded(frame, page) {
        spent[frame] = 1;
        queues.push(frame, wasGhost || ghosts.discard(page) ? MAIN : SMALL);
        wasGhost = false;
      },
      removed(frame, page) {
        queues.discard(frame);
        ghosts.discard(page);
      },
      state: (frame) => `${queues.listOf(frame) === SMALL ? "S" : "M"},${hits(frame)}`,
    };
  },
});
