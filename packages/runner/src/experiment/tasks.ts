import { groupBy } from "@faultcurve/core";
import { completeUnit, countMissing, placeOfUnit } from "./compute.ts";
import type { PlannedStudy } from "./experiment.ts";
import { type Load, partition } from "./partition.ts";
import { KnownPoints } from "./points.ts";
import type { Run } from "./run.ts";
import { describeInput, type TraceInput } from "./sources.ts";
import type { TraceSize, Unit } from "./study.ts";
import { type CurveWork, type Survey, surveySource, surveyTrace } from "./survey.ts";

/** Rough nanoseconds to read and profile one reference. */
const READING_COST = 40;

interface CurveTask {
  survey: Survey;
  curve: CurveWork;
  points: Float64Array;
}

interface StudyTask {
  study: PlannedStudy;
  unit: Unit;
}

/** A band of one curve's sizes, or a unit of a study. */
export type Task = Load & { key: string; done: boolean } & (CurveTask | StudyTask);

function readingOf(inputs: readonly TraceInput[], sizes: readonly TraceSize[]): Omit<Load, "cost"> {
  const references = new Map(inputs.map((input, at) => [describeInput(input), sizes[at].references]));
  const reading = [...references.values()].reduce((sum, count) => sum + count * READING_COST, 0);
  return { traces: [...references.keys()].join(", "), reading };
}

async function curveTasks(survey: Survey, curve: CurveWork): Promise<Task[]> {
  const covered = (await KnownPoints.load(survey.store, curve.key)).covers(curve.points);
  const bands = curve.bands.length > 0 ? curve.bands : [{ from: 0, cost: 0 }];
  const shared = { survey, curve, key: curve.key, ...readingOf([survey.input], [survey]) };
  return bands.map(({ from, cost }, at) => {
    // The last band takes the sizes that need no simulation too.
    const to = bands[at + 1]?.from;
    return { ...shared, cost, points: curve.points.subarray(from, to), done: !covered.subarray(from, to).includes(0) };
  });
}

async function studyTask(run: Run, study: PlannedStudy, unit: Unit, surveys: Map<string, Survey>): Promise<Task> {
  const sizes: TraceSize[] = [];
  for (const input of unit.traces) sizes.push(surveys.get(describeInput(input)) ?? (await surveyTrace(run, input)));
  const { key, store } = await placeOfUnit(run, study, unit);
  const done = (await store.get(key)) !== undefined;
  return { study, unit, key, done, cost: unit.cost(sizes), ...readingOf(unit.traces, sizes) };
}

/**
 * Every task, in an order and at costs that are the same on every machine. The survey begins at `start`, a share of
 * the list of traces, so that shards which begin together read different traces and find the rest surveyed.
 */
export async function listTasks(run: Run, start = 0): Promise<Task[]> {
  const { sources, studies } = run.experiment;
  await run.checkTraces();
  const bySource: Survey[][] = sources.map(() => []);
  for (let step = 0; step < sources.length; step++) {
    const at = (Math.floor(start * sources.length) + step) % sources.length;
    run.options.onProgress?.(`planning ${sources[at].name}`, step / sources.length);
    for await (const survey of surveySource(run, sources[at])) bySource[at].push(survey);
  }
  const surveys = new Map(bySource.flat().map((survey) => [describeInput(survey.input), survey]));
  const tasks: Task[][] = [];
  for (const survey of surveys.values()) {
    for (const curve of survey.curves) tasks.push(await curveTasks(survey, curve));
  }
  for (const study of studies) {
    for (const unit of study.units) {
      const task = await run.unlessTraceFails(() => studyTask(run, study, unit, surveys));
      if (task) tasks.push([task]);
    }
  }
  return tasks.flat();
}

/** The tasks of each shard, from the first. What is done already changes nothing. */
export function intoShards(tasks: readonly Task[], count: number): Map<number, Task[]> {
  const owners = partition(tasks, count);
  return groupBy(tasks, (_, at) => owners[at]);
}

/** Rough nanoseconds of one thread, with the reading of the traces. */
export function costOf(tasks: readonly Task[]): number {
  return tasks.reduce(
    (sum, task, at) => sum + task.cost + (tasks[at - 1]?.traces === task.traces ? 0 : task.reading),
    0,
  );
}

/** Computes and stores what is missing of these tasks. */
export async function runTasks(run: Run, tasks: readonly Task[]): Promise<void> {
  const bands = tasks.filter((task) => "curve" in task);
  for (const [survey, ofTrace] of groupBy(bands, (band) => band.survey)) {
    const curves = [...groupBy(ofTrace, (band) => band.curve)].map(([curve, ofCurve]) => ({
      ...curve,
      points: Float64Array.from(ofCurve.flatMap((band) => [...band.points])),
    }));
    await run.unlessTraceFails(() => countMissing(run, survey, curves));
  }
  for (const task of tasks) {
    if ("study" in task) await run.unlessTraceFails(() => completeUnit(run, task.study, task.unit));
  }
}
