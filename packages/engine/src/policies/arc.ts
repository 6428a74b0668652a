import { definePolicy } from "../policy.ts";
import { AdaptiveLists, B1, B2, T1, T2, TARGET } from "./adaptive-lists.ts";

/** Megiddo and Modha (2003). By default the target is a real number, as in the paper. */
export const arc = definePolicy({
  name: "arc",
  summary: "the LRU of the pages seen once or of those seen again, by a balance that faults on ghosts adjust",
  source: "Megiddo and Modha 2003",
  shows: "list",
  parameters: { target: TARGET },
  as: { caffeine: { target: "integer" } },
  create(mmu, { target }) {
    const directory = new AdaptiveLists(mmu.pages, mmu.frames, target);
    const { lists } = directory;
    let adapted = false;
    return {
      victim(page) {
        directory.adapt(page);
        adapted = true;
        const once = lists.size(T1);
        const overTarget = once > directory.target || (once === directory.target && lists.listOf(page) === B2);
        const fromT1 = once === mmu.frames || (once > 0 && overTarget);
        const victim = lists.oldest(fromT1 ? T1 : T2);
        lists.push(victim, fromT1 ? B1 : B2);
        return mmu.frameOf(victim);
      },
      loaded(_frame, page) {
        // A fault that finds a free frame chooses no victim.
        if (!adapted) directory.adapt(page);
        adapted = false;
        directory.admit(page);
      },
      hit: (_frame, page) => lists.push(page, T2),
      lastHits: 1,
      removed: (_frame, page) => lists.discard(page),
      state: (frame) => (lists.listOf(mmu.pageIn(frame)) === T1 ? "T1" : "T2"),
    };
  },
});
