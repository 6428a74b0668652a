import { groupBy } from "@faultcurve/core";
import { totalCost } from "@faultcurve/engine";
import { describeInputs } from "@faultcurve/models";
import { KnownPoints } from "../store/points.ts";
import { compute } from "./compute.ts";
import { type Load, partition } from "./partition.ts";
import { batchesOf, type PlannedBatch, type PlannedSeries, type PlannedUnit, planBatch } from "./plan.ts";
import { Rounds } from "./rounds.ts";
import type { Run } from "./run.ts";

/** Rough nanoseconds to read and profile one reference. */
const READING_COST = 40;

/** A band of one series, or all of a unit that is refined, as shards divide them. */
export interface Task extends Load {
  batch: PlannedBatch;
  planned: PlannedUnit;
  series: PlannedSeries;
  points: Float64Array;
  done: boolean;
}

async function tasksOf(batch: PlannedBatch): Promise<Task[]> {
  const shared = { batch, traces: describeInputs(batch.inputs), reading: batch.references * READING_COST };
  const tasks: Task[][] = [];
  for (const planned of batch.units) {
    if (planned.refinement) {
      // Each round needs all the counts of the one before, so one shard takes the whole unit.
      const rounds = await Rounds.load(planned);
      const done = rounds.missing().length === 0;
      const cost = totalCost(planned.series.flatMap(({ bands }) => bands)) + planned.refinement.cost;
      tasks.push([{ ...shared, planned, series: planned.series[0], cost, points: rounds.works[0].points, done }]);
      continue;
    }
    for (const series of planned.series) {
      const covered = (await KnownPoints.load(planned.store, series.key)).covers(series.points);
      const bands = series.bands.length > 0 ? series.bands : [{ from: 0, cost: 0 }];
      const taskAt = ({ from, cost }: (typeof bands)[number], at: number): Task => {
        // The last band takes the sizes that need no simulation too.
        const to = bands[at + 1]?.from;
        const done = !covered.subarray(from, to).includes(0);
        return { ...shared, planned, series, cost, points: series.points.subarray(from, to), done };
      };
      tasks.push(bands.map(taskAt));
    }
  }
  return tasks.flat();
}

/**
 * Every task, in an order and at costs that are the same on every machine. Planning begins at `start`, a share of
 * the list of batches, so that shards which begin together read different traces and find the rest planned.
 */
export async function listTasks(run: Run, start = 0): Promise<Task[]> {
  await run.checkTraces();
  const batches = batchesOf(run.experiment);
  const tasks: Task[][] = [];
  for (let step = 0; step < batches.length; step++) {
    const at = (Math.floor(start * batches.length) + step) % batches.length;
    run.options.onProgress?.(`planning ${describeInputs(batches[at].inputs)}`, step / batches.length);
    const planned = await run.unlessTraceFails(() => planBatch(run, batches[at]));
    tasks[at] = planned ? await tasksOf(planned) : [];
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
  const batches = [...groupBy(tasks, (task) => task.batch)];
  for (const [done, [batch, ofBatch]] of batches.entries()) {
    run.stage = { done, all: batches.length };
    const units = [...groupBy(ofBatch, (task) => task.planned)].map(([planned, ofUnit]) => ({
      ...planned,
      series: planned.refinement
        ? planned.series
        : [...groupBy(ofUnit, (task) => task.series)].map(([series, bands]) => ({
            ...series,
            points: Float64Array.from(bands.flatMap((band) => [...band.points])),
          })),
    }));
    await run.unlessTraceFails(() => compute(run, { ...batch, units }));
  }
}
