import { type AnyChoice, type Counts, countVariable, isVariable, KERNELS, type KernelName } from "@faultcurve/engine";
import type { References } from "@faultcurve/trace";
import type { PortableChoice } from "./portable.ts";

/** One kernel on one band of points. */
export interface Task {
  choice: AnyChoice;
  kernel: KernelName;
  points: Float64Array;
  warmup: number;
  /** Rough nanoseconds of one thread. */
  cost: number;
  bytes: number;
}

export type PointCounts = Counts & { spaceTime?: Float64Array };
export type TaskMessage = Pick<Task, "kernel" | "points" | "warmup"> & { choice: PortableChoice };

export function runTask(
  trace: References,
  { kernel, choice, points, warmup }: Omit<Task, "cost" | "bytes">,
): PointCounts {
  if (isVariable(choice)) return countVariable(trace, choice.variable, points, warmup);
  return KERNELS[kernel](trace, choice, points, warmup);
}
