import { type Choice, type Counts, choosePolicy, KERNELS, type KernelName } from "@faultcurve/engine";
import type { References } from "@faultcurve/trace";

/** One kernel on one band of sizes. */
export interface Task {
  choice: Choice;
  kernel: KernelName;
  sizes: Float64Array;
  warmup: number;
  cost: number;
  bytes: number;
}

/** A task as it crosses to a worker, where the policy's code is found again from its label. */
export type TaskMessage = Omit<Task, "choice"> & { label: string };

export function toMessage({ choice, ...rest }: Task): TaskMessage {
  return { ...rest, label: choice.label };
}

export function fromMessage({ label, ...rest }: TaskMessage): Task {
  return { ...rest, choice: choosePolicy(label) };
}

export function runTask(trace: References, { kernel, choice, sizes, warmup }: Task): Counts {
  return KERNELS[kernel](trace, choice, sizes, warmup);
}
