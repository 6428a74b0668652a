import type { Signal } from "@faultcurve/core";
import type { Pass } from "@faultcurve/engine";
import { pause, TURN_MS } from "@faultcurve/trace";

/** A reference may take a nanosecond or, in a thousand sizes of a slow policy, a millisecond. */
const FIRST_STRIDE = 16;
const LONGEST_STRIDE = 2 ** 18;

/** Gives the function that takes a pass's next step. With a signal, the steps are cut to last about a turn. */
export function stepper<Result>(pass: Pass<Result>, signal?: Signal): () => Promise<IteratorResult<number, Result>> {
  if (!signal) return async () => pass.next();
  let stride = FIRST_STRIDE;
  return async () => {
    await pause(signal);
    const began = performance.now();
    const step = pass.next(stride);
    stride = performance.now() - began < TURN_MS ? Math.min(2 * stride, LONGEST_STRIDE) : Math.ceil(stride / 2);
    return step;
  };
}

/** Runs a pass alone, to its end or until the signal aborts. */
export async function finishPaced<Result>(pass: Pass<Result>, signal: Signal | undefined): Promise<Result> {
  for (const next = stepper(pass, signal); ; ) {
    const step = await next();
    if (step.done) return step.value;
  }
}
