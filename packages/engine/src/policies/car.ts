import { definePolicy } from "../policy.ts";
import { AdaptiveLists, B1, B2, T1, T2 } from "./adaptive-lists.ts";
import { bitR } from "./common.ts";

/** Bansal and Modha (2004): ARC with clocks for T1 and T2. The target is a real number, and R starts clear. */
export const car = definePolicy({
  name: "car",
  summary: "as arc, with a clock in place of each LRU list",
  source: "Bansal and Modha 2004",
  shows: "list,R",
  create(mmu) {
    const directory = new AdaptiveLists(mmu.pages, mmu.frames);
    const { lists } = directory;
    return {
      victim() {
        for (;;) {
          const fromT1 = lists.size(T1) >= Math.max(1, directory.target);
          const page = lists.oldest(fromT1 ? T1 : T2);
          const frame = mmu.frameOf(page);
          if (!mmu.referenced(frame)) {
            lists.push(page, fromT1 ? B1 : B2);
            return frame;
          }
          mmu.clearReferenced(frame);
          lists.push(page, T2);
        }
      },
      loaded(frame, page) {
        mmu.clearReferenced(frame);
        directory.adapt(page);
        directory.admit(page);
      },
      removed: (_frame, page) => lists.discard(page),
      state: (frame) => `${lists.listOf(mmu.pageIn(frame)) === T1 ? "T1" : "T2"},${bitR(mmu, frame)}`,
    };
  },
});
