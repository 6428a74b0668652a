import { definePolicy } from "../policy.ts";
import { AdaptiveLists, B1, B2, T1, T2, TARGET } from "./adaptive-lists.ts";
import { REPEATS } from "./common.ts";
import { ReuseBits } from "./reuse-bits.ts";

/** Bansal and Modha (2004): ARC with clocks for T1 and T2. R starts clear. */
export const car = definePolicy({
  name: "car",
  summary: "as arc, with a clock in place of each LRU list",
  source: "Bansal and Modha 2004",
  shows: "list,R",
  parameters: { target: TARGET, repeats: REPEATS },
  // Jiang's is the CAR in the tables of the CLOCK-Pro paper.
  as: { caffeine: { target: "integer" }, jiang: { target: "integer", repeats: 0 } },
  create(mmu, { target, repeats }) {
    const reuse = new ReuseBits(mmu, repeats);
    const directory = new AdaptiveLists(mmu.pages, mmu.frames, target);
    const { lists } = directory;
    return {
      victim() {
        for (;;) {
          const fromT1 = lists.size(T1) >= Math.max(1, directory.target);
          const page = lists.oldest(fromT1 ? T1 : T2);
          const frame = mmu.frameOf(page);
          if (!reuse.isSet(frame)) {
            lists.push(page, fromT1 ? B1 : B2);
            return frame;
          }
          mmu.clearReferenced(frame);
          lists.push(page, T2);
        }
      },
      loaded(frame, page) {
        reuse.loaded(frame);
        directory.adapt(page);
        directory.admit(page);
      },
      removed: (_frame, page) => lists.discard(page),
      state: (frame) => `${lists.listOf(mmu.pageIn(frame)) === T1 ? "T1" : "T2"},${Number(reuse.isSet(frame))}`,
    };
  },
});
