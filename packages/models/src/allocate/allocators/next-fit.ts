import { NEVER, sequentialFit } from "./sequential-fit.ts";

/** The first hole that fits, from the one that touches or follows the end of the last block placed, and round. */
export const nextFit = sequentialFit("next-fit", {
  order: "address",
  pick: (holes, bytes, rover) => holes.firstFrom(rover, bytes) || holes.first(bytes),
  // The search meets the tail before it wraps.
  tailFrom: (holes, hole, bytes, rover) => (holes.startOf(hole) + holes.sizeOf(hole) < rover ? bytes : NEVER),
});
