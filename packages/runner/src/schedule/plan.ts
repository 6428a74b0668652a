import { Complaint, inside, messageOf, throwIfAborted } from "@faultcurve/core";
import { asPass, PolicyError } from "@faultcurve/engine";
import {
  type Band,
  type Drawing,
  describeInput,
  describeInputs,
  holdsClosure,
  type Plan,
  type Series,
  type TraceInput,
  type Unit,
} from "@faultcurve/models";
import { type Experiment, fromJob, type NamedJob } from "../experiment.ts";
import { NO_STORE, type Store } from "../store/store.ts";
import { finishPaced } from "./pace.ts";
import type { Run } from "./run.ts";

/** All the work on the same traces, which are then read once. */
export interface Batch {
  inputs: readonly TraceInput[];
  units: { job: NamedJob; unit: Unit }[];
  drawings: { job: NamedJob; drawing: Drawing }[];
}

export interface PlannedSeries extends Series {
  /** The group of entries that holds its results. */
  key: string;
  bands: Pick<Band, "from" | "cost">[];
}

export interface PlannedUnit {
  job: NamedJob;
  unit: Unit;
  facts: unknown;
  series: PlannedSeries[];
  refinement?: Plan["refinement"];
  /** Where its results are kept. */
  store: Store;
  /** Whether its policy was given as a value, which no worker can have. */
  staysHere: boolean;
}

export interface PlannedBatch extends Omit<Batch, "units"> {
  units: PlannedUnit[];
  /** Of all its traces. */
  references: number;
}

/** In the order in which the jobs first want their traces. */
export function batchesOf({ jobs }: Experiment): Batch[] {
  const batches = new Map<string, Batch>();
  const batchFor = (inputs: readonly TraceInput[]): Batch => {
    const key = JSON.stringify(inputs.map((input) => [describeInput(input), input.follows !== undefined]));
    const batch = batches.get(key) ?? { inputs, units: [], drawings: [] };
    batches.set(key, batch);
    return batch;
  };
  for (const job of jobs) {
    for (const unit of job.units) batchFor(unit.inputs).units.push({ job, unit });
    for (const drawing of job.drawings ?? []) batchFor([drawing.input]).drawings.push({ job, drawing });
  }
  return [...batches.values()];
}

/** Undefined if the model cannot do what the unit asks on these traces. */
async function planAfresh(run: Run, { job, unit }: Batch["units"][number]): Promise<Plan | undefined> {
  const traces = await run.traces.take(unit.inputs);
  try {
    return await finishPaced(asPass(job.model.plan(traces, unit.request)), run.options.signal);
  } catch (error) {
    throwIfAborted(run.options.signal);
    if (error instanceof PolicyError || !(error instanceof Complaint)) run.failUnit(job, unit, messageOf(error));
    else if (error.path.length === 0) run.fail(fromJob(job, error.message), { error });
    else run.fail(`${run.experiment.word(inside(job.at, error))} (on ${describeInputs(unit.inputs)})`, { error });
    return undefined;
  }
}

let unkept = 0;

/** Plans are stored, so a finished trace is never read again. Undefined for a batch that would only repeat another. */
export async function planBatch(run: Run, batch: Batch): Promise<PlannedBatch | undefined> {
  const { inputs } = batch;
  const [{ follows }] = inputs;
  const [first] = (follows && (await run.unlessTraceFails(() => run.traces.summarise([follows])))) ?? [];
  if (first && first.pageSize === undefined) return undefined;
  const summaries = await run.traces.summarise(inputs);
  const { identity, store: usualStore } = await run.traces.identify(inputs);
  // With the page sizes that took effect, so that stating the default changes nothing.
  const traces = [identity, summaries.map(({ pageSize }) => pageSize)];
  const units: PlannedUnit[] = [];
  for (const { job, unit } of batch.units) {
    // Nothing tells what a closure will do, so its work has keys that are equal to no others, and is never stored.
    const staysHere = holdsClosure(unit.request);
    const store: Store = staysHere ? { ...NO_STORE, keyOf: () => `unkept/${++unkept}` } : usualStore;
    const key = store.keyOf("plans", job.model.name, traces, unit.request);
    const stored = await store.get<Plan>(key);
    const plan = stored?.value ?? (await planAfresh(run, { job, unit }));
    if (!plan) continue;
    if (!stored) await store.put(key, plan);
    for (const line of plan.notes) run.note(fromJob(job, line));
    const series = plan.series.map((each) => ({ ...each, key: store.keyOf(job.model.name, traces, each.task) }));
    units.push({ job, unit, facts: plan.facts, series, refinement: plan.refinement, store, staysHere });
  }
  const references = [...new Set(summaries)].reduce((sum, summary) => sum + summary.references, 0);
  return { ...batch, units, references };
}
