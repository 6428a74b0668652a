import { type Choice, isVariable } from "@faultcurve/engine";
import { type Allocation, type Scenario, type SystemResult, simulate, type Times } from "@faultcurve/system";
import type { Trace } from "@faultcurve/trace";
import { fromPortable, type PortableChoice } from "../portable.ts";
import { costModelNamed } from "./models/index.ts";

/** One point of a model of costs. */
export interface CostTask {
  model: string;
  trace: Trace;
  choice: PortableChoice;
  warmup: number;
  point: { frames: number };
  settings: unknown;
  times: Times;
}

type Portable<A> = A extends { choice: Choice } ? Omit<A, "choice"> & { choice: PortableChoice } : A;
export type PortableAllocation = Portable<Allocation>;

/** One run of several processes. */
export interface SystemTask extends Omit<Scenario, "allocation"> {
  allocation: PortableAllocation;
  keepsTimeline: boolean;
}

function restore(portable: PortableChoice): Choice {
  const choice = fromPortable(portable);
  if (isVariable(choice)) throw new Error(`${choice.label} has no fixed size`);
  return choice;
}

export function runCostTask({ model, trace, choice, warmup, point, settings, times }: CostTask): object[] {
  const run = { trace, choice: restore(choice), frames: point.frames, warmup };
  return costModelNamed(model).measure(run, point, settings, times);
}

export function runSystemTask({ allocation, keepsTimeline, ...rest }: SystemTask): SystemResult {
  const restored = "choice" in allocation ? { ...allocation, choice: restore(allocation.choice) } : allocation;
  const result = simulate({ ...rest, allocation: restored });
  return keepsTimeline ? result : { ...result, timeline: { interval: 0, frames: [] } };
}
