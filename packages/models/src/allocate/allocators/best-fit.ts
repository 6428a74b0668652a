import { sequentialFit } from "./sequential-fit.ts";

/** The smallest hole that fits. */
export const bestFit = sequentialFit("best-fit", {
  order: "size",
  pick: (holes, bytes) => holes.first(bytes),
  tailFrom: (_holes, _hole, bytes) => bytes,
  tailBelow: (holes, hole) => holes.sizeOf(hole),
});
