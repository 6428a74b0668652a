import { definePolicy } from "../policy.ts";
import { Lists } from "../structures/lists.ts";
import { framesFor, share } from "./common.ts";

const IN = 0;
const MAIN = 1;

/** The full 2Q of Johnson and Shasha (1994), with the sizes that they recommend. */
export const twoQueues = definePolicy({
  name: "2q",
  summary: "the oldest of the FIFO A1in if it is over its share, else the LRU of Am, which takes pages seen again soon",
  source: "Johnson and Shasha 1994",
  shows: "queue",
  parameters: {
    in: share("A1in's share of the frames", 0.25),
    out: { about: "the ghosts in A1out, for each frame", default: 0.5, min: 0, max: 100, fractional: true },
  },
  create(mmu, settings) {
    const inSize = framesFor(settings.in, mmu.frames);
    const outSize = framesFor(settings.out, mmu.frames);
    const queues = new Lists(mmu.frames, 2);
    const ghosts = new Lists(mmu.pages);
    // Asked before a victim's ghost can push this one out, or at the load if a frame was free.
    let wasGhost = false;
    return {
      victim(page) {
        wasGhost = ghosts.discard(page);
        if (queues.size(IN) <= inSize) return queues.oldest(MAIN);
        const frame = queues.oldest(IN);
        ghosts.push(mmu.pageIn(frame));
        if (ghosts.size() > outSize) ghosts.shift();
        return frame;
      },
      loaded(frame, page) {
        queues.push(frame, wasGhost || ghosts.discard(page) ? MAIN : IN);
        wasGhost = false;
      },
      hit(frame) {
        if (queues.listOf(frame) === MAIN) queues.push(frame, MAIN);
      },
      lastHits: 1,
      removed(frame, page) {
        queues.discard(frame);
        ghosts.discard(page);
      },
      state: (frame) => (queues.listOf(frame) === IN ? "A1in" : "Am"),
    };
  },
});
