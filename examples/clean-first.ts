import { definePolicy } from "faultcurve";

// FIFO that looks a little way ahead for a clean page, to save write-backs.
export default definePolicy({
  name: "clean-first",
  // It keeps no time or count in 32 bits, so it may run on over 2 × 10⁹ references.
  anyLength: true,
  parameters: { reach: { about: "how many of the oldest pages to consider", default: 4, min: 1, max: 1000 } },
  // Called once for each memory size.
  create(mmu, { reach }) {
    const oldestFirst: number[] = [];
    return {
      loaded: (frame) => oldestFirst.push(frame),
      victim() {
        const clean = oldestFirst.slice(0, reach).findIndex((frame) => !mmu.modified(frame));
        return oldestFirst.splice(Math.max(clean, 0), 1)[0];
      },
      // Optional: what `explain` prints beside each page.
      state: (frame) => (mmu.modified(frame) ? "dirty" : "clean"),
    };
  },
});
