export { type Choice, choosePolicy } from "./choice.ts";
export { type Counts, type Curve, countsAt, emptyCounts } from "./curve.ts";
export { type FrameSpec, logarithmicGrid, parseFrames } from "./frames.ts";
export { KERNELS, type KernelName } from "./kernels/index.ts";
export { type Band, type Profile, planBands, profileTrace, totalCost } from "./plan.ts";
export { lru } from "./policies/lru.ts";
