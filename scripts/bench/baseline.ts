import { choosePolicy, finish, KERNELS } from "@faultcurve/engine";
import type { Trace } from "@faultcurve/trace";
import { spreadSizes } from "./inputs.ts";
import { timeKernel } from "./timing.ts";

export interface Input {
  path: string;
  trace: Trace;
}

/** Something that replays a trace once for each size. */
export interface Baseline {
  name: string;
  /** Seconds for one size at its steady rate, without reading or set-up. */
  steadySeconds(input: Input, policy: string, frames: number): Promise<number>;
}

export const plainReplay: Baseline = {
  name: "plain replay",
  steadySeconds: ({ trace }, policy, frames) =>
    timeKernel(() => finish(KERNELS.replay(trace, choosePolicy(policy), Float64Array.of(frames), 0))),
};

/** Seconds for one size, on average over all sizes. */
export async function meanSeconds(baseline: Baseline, input: Input, policy: string, sizes: number): Promise<number> {
  let sum = 0;
  for (const frames of spreadSizes(input.trace.pages, sizes)) {
    sum += await baseline.steadySeconds(input, policy, frames);
  }
  return sum / sizes;
}
