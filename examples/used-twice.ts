import { definePolicy } from "faultcurve";

// Evicts the oldest page that has had no hit, while those fill over a quarter of memory; else the least recently used.
export default definePolicy({
  name: "used-twice",
  create(mmu) {
    // A Set keeps its members in the order in which they were added.
    const once = new Set<number>();
    const again = new Set<number>();
    return {
      loaded: (frame) => once.add(frame),
      hit(frame) {
        once.delete(frame);
        again.delete(frame);
        again.add(frame);
      },
      // A page's earlier hits leave nothing that its last does not, so a sweep may skip them.
      lastHits: 1,
      victim() {
        const from = once.size > mmu.frames / 4 ? once : again;
        const [frame] = from;
        from.delete(frame);
        return frame;
      },
    };
  },
});
