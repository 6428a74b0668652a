import { BugError, groupBy, messageOf } from "@faultcurve/core";
import { totalCost } from "@faultcurve/engine";
import { type Band, type Columns, describeInputs, type Finished, type Unit } from "@faultcurve/models";
import { requireMemory, type Trace } from "@faultcurve/trace";
import { Saver } from "../store/points.ts";
import type { PlannedBatch, PlannedUnit } from "./plan.ts";
import { openPool } from "./pool.ts";
import { Rounds, type Work, withColumns } from "./rounds.ts";
import type { Run } from "./run.ts";

/** A band, with its own points. */
interface Queued extends Band {
  work: Work;
  points: Float64Array;
}

function hasFailed(run: Run, { series }: PlannedUnit): boolean {
  return series.some(({ key }) => run.causes.has(key));
}

function bandsOf(run: Run, traces: readonly Trace[], work: Work, points: Float64Array): Queued[] {
  try {
    const bands = work.planned.job.model.cut(traces, { task: work.task, points });
    return bands.map((band) => ({ ...band, work, points: points.slice(band.from, band.to) }));
  } catch (error) {
    run.causes.set(work.key, messageOf(error));
    return [];
  }
}

/** The one queue. The costliest bands go first, so that small ones even out the end. */
async function drain(run: Run, batch: PlannedBatch, missing: ReadonlyMap<Work, Float64Array>): Promise<void> {
  const traces = await run.traces.take(batch.inputs);
  const progress = (share: number): void => run.options.onProgress?.(describeInputs(batch.inputs), share);
  progress(0);
  const bands = [...missing].flatMap(([work, points]) => bandsOf(run, traces, work, points));
  const toRun = bands.filter(({ known }) => !known).sort((a, b) => a.cost - b.cost);
  const queue = [...toRun, ...bands.filter(({ known }) => known)];
  const pool = await openPool(traces, toRun, run.workers);
  const saver = new Saver([...missing.keys()].map(({ known }) => known));

  const attempt = async ({ work, points, kernel, bytes = 0, known }: Queued): Promise<Columns | undefined> => {
    if (hasFailed(run, work.planned)) return undefined;
    try {
      requireMemory(bytes, "this run", "use fewer --workers or a part of the trace");
      return known ?? (await pool.run({ model: work.planned.job.model.name, task: work.task, points, kernel }));
    } catch (error) {
      if (!hasFailed(run, work.planned)) run.causes.set(work.key, messageOf(error));
      return undefined;
    }
  };
  const total = totalCost(queue);
  let done = 0;
  const serve = async (): Promise<void> => {
    for (let band = queue.pop(); band; band = queue.pop()) {
      const { work, points } = band;
      const columns = await attempt(band);
      if (columns) {
        work.planned.job.model.check([{ facts: work.planned.facts, series: [{ task: work.task, points, columns }] }]);
        work.known.add({ points, columns });
        run.tally.computed += points.length;
        await saver.saveSoon();
      }
      done += band.cost;
      if (total > 0) progress(Math.min(1, done / total));
    }
  };
  try {
    const serving = Promise.all(Array.from({ length: pool.width }, serve));
    if (pool.width > 1) run.options.onIdle?.();
    await serving;
  } finally {
    queue.length = 0;
    await Promise.all([saver.stop(), pool.close()]);
  }
  await saver.save();
}

/** Each job's units are checked together, whether their points were computed or came from the store. */
function finish(run: Run, works: readonly Work[]): Map<Unit, Finished> {
  const finished = new Map<Unit, Finished>();
  for (const [{ job, unit, facts }, own] of groupBy(works, (work) => work.planned)) {
    // A unit fails as a whole, since a mean over only the seeds that happened not to fail would mislead.
    const [cause] = own[0].planned.series.flatMap(({ key }) => run.causes.get(key) ?? []);
    if (cause !== undefined) run.failUnit(job, unit, cause);
    else finished.set(unit, { ...unit, facts, series: own.map(withColumns) });
  }
  for (const { model, units } of run.experiment.jobs) model.check(units.flatMap((unit) => finished.get(unit) ?? []));
  return finished;
}

/** Takes from the store what it has of a batch, computes the rest, and gives the units that did not fail. */
export async function compute(run: Run, batch: PlannedBatch): Promise<Map<Unit, Finished>> {
  const units: Rounds[] = [];
  for (const planned of batch.units) units.push(await Rounds.load(batch.store, planned));
  const works = units.flatMap((unit) => unit.works);
  try {
    for (;;) {
      const wanted = units.flatMap((unit) => unit.missing()).filter(([work]) => !hasFailed(run, work.planned));
      if (wanted.length === 0) break;
      await drain(run, batch, new Map(wanted));
    }
    for (const { known, points } of works) run.tally.reused += known.countLoaded(points);
    const finished = finish(run, works);
    for (const { known } of works) await known.compact();
    return finished;
  } catch (error) {
    if (!(error instanceof BugError)) throw error;
    // Whatever broke one count may have bent the others, so none of them is kept.
    const cause = `this is a bug in faultcurve, not in your input, so please report it: ${error.message}`;
    run.fail(`no results for ${describeInputs(batch.inputs)}; ${cause}`, { error: new BugError(cause) });
    for (const { key, known } of works) {
      run.causes.set(key, cause);
      await known.forget();
    }
    return new Map();
  }
}
