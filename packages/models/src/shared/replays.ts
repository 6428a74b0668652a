import { countOf, formatCount, InputError, UsageError } from "@faultcurve/core";
import { lengthOf, type Trace } from "@faultcurve/trace";
import type { Band, Shapes } from "./model.ts";

/** Rough nanoseconds for one reference in a plain replay with a model around it. */
const REFERENCE_COST = 25;
/** Each run is a whole replay, and its results are held until the end. */
const MAX_RUNS = 100_000;

/** For a model that replays the traces once for each point. */
export function bandAPoint<S extends Shapes>(points: Float64Array, references: number): Band<S>[] {
  return Array.from(points, (_, at) => ({ from: at, to: at + 1, cost: references * REFERENCE_COST }));
}

export function requireFewRuns(runs: number): void {
  if (runs > MAX_RUNS) throw new UsageError(`that makes over ${formatCount(MAX_RUNS)} runs; ask for fewer sizes`);
}

export function requireWhole(trace: Trace): void {
  if (trace.sample) throw new InputError(`${trace.name}: is a sample of the pages, and this model needs them all`);
}

export function countedReferences(trace: Trace, warmup: number): number {
  const length = trace.sample?.references ?? lengthOf(trace);
  if (warmup < length) return length - warmup;
  throw new InputError(`${trace.name}: the warm-up leaves none of its ${countOf(length, "reference")} to count`);
}
