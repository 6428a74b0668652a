import type { References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import { type Counts, countsAt } from "../curve.ts";
import { compiledLanes } from "./compiled-lanes.ts";
import { LruStack } from "./lru-stack.ts";
import { newcomerLanes } from "./newcomer-lanes.ts";
import { OptRuns } from "./opt-runs.ts";
import { OptStack } from "./opt-stack.ts";
import type { Pass } from "./pass.ts";
import { policyLanes } from "./policy-lanes.ts";
import { PriorityStack } from "./priority-stack.ts";
import { replay } from "./replay.ts";
import { type Stack, stackCurve } from "./stack-curve.ts";

export type Kernel = (trace: References, choice: Choice, sizes: Float64Array, warmup: number) => Pass<Counts>;

function onePass(StackKind: new (trace: References, choice: Choice) => Stack): Kernel {
  return function* (trace, choice, sizes, warmup) {
    return countsAt(yield* stackCurve(trace, new StackKind(trace, choice), warmup), sizes);
  };
}

/** Ways to the same counts. The planner knows which suits a policy and a band of sizes. */
export const KERNELS = {
  replay,
  "policy-lanes": policyLanes,
  "newcomer-lanes": newcomerLanes,
  "compiled-lanes": compiledLanes,
  "lru-stack": onePass(LruStack),
  "opt-stack": onePass(OptStack),
  "opt-runs": onePass(OptRuns),
  "priority-stack": onePass(PriorityStack),
} satisfies Record<string, Kernel>;

export type KernelName = keyof typeof KERNELS;
