import { sequentialFit } from "./sequential-fit.ts";

/** The largest hole. */
export const worstFit = sequentialFit("worst-fit", {
  order: "address",
  pick: (holes, bytes) => holes.first(Math.max(bytes, holes.largest)),
  tailFrom: (holes, hole) => holes.sizeOf(hole) + 1,
});
