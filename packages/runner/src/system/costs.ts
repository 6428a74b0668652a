import { countOf, InputError } from "@faultcurve/core";
import type { Choice } from "@faultcurve/engine";
import type { ModelOutput, Named } from "@faultcurve/report";
import type { Trace } from "@faultcurve/trace";
import { toPortable } from "../portable.ts";
import { type Costed, REFERENCE_COST, runBatches } from "./batches.ts";
import type { CostModel } from "./cost-model.ts";
import {
  type Basics,
  checkBasics,
  type Fields,
  type ModelOptions,
  requireFewRuns,
  requireWhole,
  type Value,
  type Values,
} from "./fields.ts";
import { type CostTask, runCostTask } from "./task.ts";

/** A model with its options checked. */
export interface CostPlan extends Basics {
  model: CostModel;
  settings: unknown;
}

export interface CostResults {
  rows: Named<object>[];
  /** A policy that fails has no rows. */
  failures: { policy: string; message: string }[];
}

export async function planCosts(
  model: CostModel,
  values: Values<Fields>,
  options: ModelOptions & { warmup?: number },
): Promise<CostPlan> {
  const { frames, softFaultTime }: Record<string, Value | undefined> = values;
  const basics = await checkBasics({ ...options, softFaultTime: softFaultTime?.toString() }, frames);
  return { ...basics, model, settings: model.settings(values) };
}

function tasksOf({ model, settings, frames, warmup, times, choices }: CostPlan, trace: Trace): Costed<CostTask>[][] {
  const { length } = trace.ids;
  requireWhole(trace);
  if (warmup >= length) {
    throw new InputError(`${trace.name}: the warm-up leaves none of its ${countOf(length, "reference")} to count`);
  }
  const points = model.points(trace, settings, frames);
  requireFewRuns(points.length * choices.length);
  // Names would be copied with every task, and no model reads them.
  const shared = { model: model.name, trace: { ...trace, labels: undefined }, warmup, settings, times };
  return choices.map((choice) =>
    points.map((point) => ({ task: { ...shared, choice: toPortable(choice), point }, cost: length * REFERENCE_COST })),
  );
}

/** The rows of each policy, which do not name the trace or the policy yet. */
export async function measureEach(
  plan: CostPlan,
  trace: Trace,
  onProgress?: ModelOptions["onProgress"],
): Promise<(object[] | InputError)[]> {
  const routine = { name: "runCostTask", run: runCostTask };
  const outcomes = await runBatches(routine, tasksOf(plan, trace), { workers: plan.workers, onProgress });
  return outcomes.map((outcome) => (outcome instanceof InputError ? outcome : outcome.flat()));
}

export function nameRows(rows: readonly object[], trace: string, choice: Choice): Named<object>[] {
  return rows.map((row) => ({ trace, policy: choice.label, ...row }));
}

export async function measureCosts(
  plan: CostPlan,
  trace: Trace,
  onProgress?: ModelOptions["onProgress"],
): Promise<CostResults> {
  const results: CostResults = { rows: [], failures: [] };
  (await measureEach(plan, trace, onProgress)).forEach((outcome, at) => {
    const choice = plan.choices[at];
    if (outcome instanceof InputError) results.failures.push({ policy: choice.label, message: outcome.message });
    else results.rows = results.rows.concat(nameRows(outcome, trace.name, choice));
  });
  return results;
}

export function presentCosts(model: CostModel, rows: readonly Named<object>[]): ModelOutput {
  return { ...model.present(rows), tables: [{ rows }] };
}
