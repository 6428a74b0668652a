import { definePolicy } from "../policy.ts";
import { Lists, NONE } from "../structures/lists.ts";
import { framesFor, perFrame, REPEATS, share } from "./common.ts";

/** The two kinds of HIR page that are kept track of. A page in the stack that is of neither is LIR. */
const RESIDENT = 0;
const GHOST = 1;

/**
 * Jiang and Zhang (2002). The basic algorithm's stack has no bound, which is
 * `stack=0`; by default it is cut to twice the frames by dropping the oldest ghosts, as in libCacheSim.
 */
export const lirs = definePolicy({
  name: "lirs",
  summary: "the oldest resident page of high reuse distance (HIR); pages of low (LIR) stay",
  source: "Jiang and Zhang 2002",
  shows: "status",
  parameters: {
    hir: share("the HIR pages' share of the frames", 0.01),
    stack: {
      about: "the stack's bound, for each frame; 0 for none",
      default: 2,
      min: 0,
      max: 10_000,
      fractional: true,
    },
    ghosts: perFrame("the most non-resident pages in the stack, or 0 for any number", 0),
    "min-hir": { about: "the fewest frames for HIR pages", default: 1, min: 1, max: 2 ** 20 },
    round: { about: "which way their share is rounded", default: "down", choices: ["down", "up"] },
    repeats: REPEATS,
  },
  as: { jiang: { stack: 2500, "min-hir": 2, repeats: 0 }, caffeine: { stack: 0, ghosts: 2, round: "up", repeats: 0 } },
  create(mmu, settings) {
    const stackSize = settings.stack === 0 ? mmu.pages : framesFor(settings.stack, mmu.frames);
    const stack = new Lists(mmu.pages);
    const hir = new Lists(mmu.pages, 2);
    const mostGhosts = settings.ghosts === 0 ? mmu.pages : framesFor(settings.ghosts, mmu.frames);
    const lirShare =
      settings.round === "up"
        ? framesFor(1 - settings.hir, mmu.frames)
        : mmu.frames - framesFor(settings.hir, mmu.frames);
    let freeLirFrames = Math.min(lirShare, mmu.frames - settings["min-hir"]);
    let latest = NONE;

    /** Leaves an LIR page at the bottom. */
    function prune(): void {
      while (stack.size() > 0 && hir.listOf(stack.oldest()) !== NONE) {
        const page = stack.shift();
        if (hir.listOf(page) === GHOST) hir.remove(page);
      }
    }

    /** A hit on it changes which pages are LIR, by the order of the stack at that moment, so it must not come late. */
    function queue(page: number): void {
      hir.push(page, RESIDENT);
      mmu.watch(mmu.frameOf(page));
    }

    /** A new page counts as HIR. */
    function useHir(page: number, stacked: boolean): void {
      if (freeLirFrames > 0) {
        freeLirFrames--;
        hir.discard(page);
      } else if (stacked) {
        hir.remove(page);
        queue(stack.shift());
      } else queue(page);
    }

    function use(_frame: number, page: number): void {
      latest = page;
      const stacked = stack.listOf(page) !== NONE;
      stack.push(page);
      if (!stacked || hir.listOf(page) !== NONE) useHir(page, stacked);
      prune();
      while (hir.size(GHOST) > (stack.size() > stackSize ? 0 : mostGhosts)) stack.remove(hir.shift(GHOST));
    }

    return {
      victim() {
        const page = hir.shift(RESIDENT);
        if (stack.listOf(page) !== NONE) hir.push(page, GHOST);
        return mmu.frameOf(page);
      },
      loaded: use,
      hit(frame, page) {
        // Most hits are on an LIR page above the bottom, and change nothing but its place.
        if (hir.listOf(page) === NONE && page !== stack.oldest()) stack.push(page);
        else if (page !== latest || settings.repeats === 1) use(frame, page);
        else if (hir.listOf(page) === RESIDENT) mmu.watch(frame);
        latest = page;
      },
      lastHits: 1,
      removed(_frame, page) {
        const wasHir = hir.discard(page);
        if (stack.discard(page) && !wasHir) freeLirFrames++;
        prune();
      },
      state: (frame) => (hir.listOf(mmu.pageIn(frame)) === NONE ? "LIR" : "HIR"),
    };
  },
});
