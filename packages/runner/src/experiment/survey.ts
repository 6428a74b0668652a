import { messageOf, UsageError } from "@faultcurve/core";
import type { AnyChoice } from "@faultcurve/engine";
import type { Trace } from "@faultcurve/trace";
import type { CurveHeading } from "../curves.ts";
import { planCurve, planSweep, type SweepPlan } from "../plan.ts";
import { identityOf } from "../portable.ts";
import type { Run } from "./run.ts";
import { describeInput, inputsOf, type TraceInput, type TraceSource } from "./sources.ts";
import { keyOf, type Store } from "./store.ts";
import type { TraceSize } from "./study.ts";
import { TraceFailure } from "./trace-shelf.ts";

interface StoredPlan {
  points: Float64Array;
  bands: { from: number; cost: number }[];
  /** With the label that it was made for, since another label may share the plan. */
  note: { label: string; text: string } | undefined;
}

export interface CurveWork extends StoredPlan {
  choice: AnyChoice;
  /** The group of entries that holds its counts. */
  key: string;
}

interface TraceFacts extends TraceSize {
  heading: Omit<CurveHeading, "trace">;
  notes: readonly string[];
}

/** What a trace needs done. Surveys are stored, so a finished trace is never read again. */
export interface Survey extends TraceFacts {
  input: TraceInput;
  store: Store;
  curves: CurveWork[];
}

const profiles = new WeakMap<Trace, SweepPlan>();

/** Reads the trace and takes the planner's pass over it, unless both are at hand. */
export async function profiled(run: Run, input: TraceInput): Promise<SweepPlan> {
  const [trace] = await run.shelf.take([input]);
  try {
    const plan = profiles.get(trace) ?? planSweep(trace, { ...run.experiment.sweep, choices: [], workers: 1 });
    profiles.set(trace, plan);
    return plan;
  } catch (error) {
    throw TraceFailure.from(error);
  }
}

/** Undefined for a policy that fails as soon as it is tried. */
async function planFor(run: Run, input: TraceInput, choice: AnyChoice): Promise<StoredPlan | undefined> {
  const { profile } = await profiled(run, input);
  try {
    const { points, bands, note } = planCurve(profile, choice, run.experiment.sweep.frames);
    return {
      points,
      bands: bands.map(({ from, cost }) => ({ from, cost })),
      note: note === undefined ? undefined : { label: choice.label, text: note },
    };
  } catch (error) {
    if (error instanceof UsageError) throw TraceFailure.from(error, input.name);
    run.fail(policyFailure(input, choice, messageOf(error)));
    return undefined;
  }
}

export function policyFailure(input: TraceInput, choice: AnyChoice, cause: string): string {
  return `${choice.label} failed on ${describeInput(input)}: ${cause}`;
}

async function factsOf(run: Run, input: TraceInput, store: Store, key: string): Promise<TraceFacts> {
  const entry = await store.get<TraceFacts>(key);
  if (entry) {
    for (const line of entry.value.notes) run.note(`${input.name}: ${line}`);
    return entry.value;
  }
  const [trace] = await run.shelf.take([input]);
  const { trace: _, ...heading } = (await profiled(run, input)).heading;
  const facts = { references: trace.ids.length, pages: trace.pages, notes: trace.notes, heading };
  await store.put(key, facts);
  return facts;
}

export async function surveyTrace(run: Run, input: TraceInput): Promise<Survey> {
  const { sweep, settings } = run.experiment;
  const { identity, store } = await run.shelf.identify([input]);
  const reading = [identity, sweep.warmup];
  const facts = await factsOf(run, input, store, keyOf("traces", reading, input.pageSize));
  // The page size that took effect, so that stating the default changes nothing.
  const counting = [...reading, facts.heading.pageSize];
  const plans = new Map<AnyChoice, StoredPlan>();
  for (const choice of sweep.choices) {
    const key = keyOf("plans", counting, identityOf(choice), settings.frames);
    const stored = (await store.get<StoredPlan>(key))?.value;
    const plan = stored ?? (await planFor(run, input, choice));
    if (plan) plans.set(choice, plan);
    if (plan && !stored) await store.put(key, plan);
  }
  // A mean over only the seeds that happened not to fail would mislead.
  const failed = new Set(sweep.choices.filter((choice) => !plans.has(choice)).map(({ label }) => label));
  const curves = sweep.choices.flatMap((choice) => {
    const stored = plans.get(choice);
    if (!stored || failed.has(choice.label)) return [];
    if (stored.note) run.note(stored.note.text.replace(stored.note.label, () => choice.label));
    return { ...stored, choice, key: keyOf("curves", counting, identityOf(choice)) };
  });
  return { ...facts, input, store, curves };
}

/** A trace at each of its page sizes, or once if it has page numbers. Each is surveyed only when asked for. */
export async function* surveySource(run: Run, source: TraceSource): AsyncGenerator<Survey> {
  for (const input of inputsOf(source)) {
    const survey = await run.unlessTraceFails(() => surveyTrace(run, input));
    if (!survey) continue;
    yield survey;
    if (survey.heading.pageSize === undefined) return;
  }
}
