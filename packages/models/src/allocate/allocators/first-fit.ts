import type { Allocator } from "../allocator.ts";
import { NEVER, sequentialFit } from "./sequential-fit.ts";

/** The lowest hole that fits. The tail is its last resort, so more memory changes no choice that succeeded. */
export const firstFit: Allocator = {
  ...sequentialFit("first-fit", {
    order: "address",
    pick: (holes, bytes) => holes.first(bytes),
    tailFrom: () => NEVER,
  }),
  monotone: true,
};
