import { definePolicy } from "../policy.ts";
import { Lists } from "../structures/lists.ts";
import { framesFor, share } from "./common.ts";

const LIR = 0;
const HIR = 1;

/**
 * Jiang and Zhang (2002). The stack has no bound but the trace's pages, as in the basic algorithm. HIR pages get at
 * least one frame.
 */
export const lirs = definePolicy({
  name: "lirs",
  summary: "the oldest resident page of high reuse distance (HIR); pages of low (LIR) stay",
  source: "Jiang and Zhang 2002",
  shows: "status",
  parameters: { hir: share("the HIR pages' share of the frames", 0.01) },
  create(mmu, settings) {
    const lirSize = mmu.frames - Math.max(1, framesFor(settings.hir, mmu.frames));
    // The paper's stack holds every page used since the least recently used LIR page. So a time tells
    // whether a page is in it, and there is nothing to prune.
    const resident = new Lists(mmu.frames, 2);
    const lastUse = new Int32Array(mmu.pages);

    function use(frame: number, page: number): void {
      if (resident.listOf(frame) === LIR || resident.size(LIR) < lirSize) resident.push(frame, LIR);
      else if (lirSize > 0 && lastUse[page] > lastUse[mmu.pageIn(resident.oldest(LIR))]) {
        resident.push(resident.oldest(LIR), HIR);
        resident.push(frame, LIR);
      } else resident.push(frame, HIR);
      lastUse[page] = mmu.now;
    }

    return {
      victim: () => resident.oldest(HIR),
      loaded: use,
      hit: use,
      state: (frame) => (resident.listOf(frame) === LIR ? "LIR" : "HIR"),
    };
  },
});
