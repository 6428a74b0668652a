import { messageOf } from "@faultcurve/core";
import type { Finished, Unit } from "@faultcurve/models";
import type { Figure, Output } from "@faultcurve/report";
import { verdictsOn } from "../expectations.ts";
import { fromJob, type NamedJob } from "../experiment.ts";
import { compute } from "./compute.ts";
import { batchesOf, type PlannedBatch, planBatch } from "./plan.ts";
import type { Run } from "./run.ts";

export interface Outcome {
  /** Of each job that has any results. */
  outputs: Map<NamedJob, Output>;
  /** Of traces rather than results, so made while each was in memory. */
  figures: Figure[];
  /** How many expected counts were met. */
  met: number;
}

async function draw(run: Run, { inputs, drawings }: PlannedBatch): Promise<Figure[]> {
  const [trace] = drawings.length > 0 ? await run.traces.take(inputs) : [];
  return drawings.flatMap(({ job, drawing }) => {
    try {
      return drawing.draw(trace);
    } catch (error) {
      // It may run a user's policy, and the counts of every trace are still to be written.
      run.failUnit(job, { label: drawing.label, inputs }, messageOf(error));
      return [];
    }
  });
}

/** Takes from the store what it has and computes the rest, one batch of traces at a time. */
export async function complete(run: Run): Promise<Outcome> {
  const { jobs, expectations = [] } = run.experiment;
  for (const job of jobs) for (const line of job.notes) run.note(fromJob(job, line));
  await run.checkTraces();
  const finished = new Map<Unit, Finished>();
  const outcome: Outcome = { outputs: new Map(), figures: [], met: 0 };
  const batches = batchesOf(run.experiment);
  try {
    for (const [done, batch] of batches.entries()) {
      run.stage = { done, all: batches.length };
      await run.unlessTraceFails(async () => {
        const planned = await planBatch(run, batch);
        if (!planned) return;
        for (const [unit, results] of await compute(run, planned)) finished.set(unit, results);
        outcome.figures.push(...(await draw(run, planned)));
      });
    }
  } finally {
    await run.traces.take([]);
  }
  for (const job of jobs) {
    const own = job.units.flatMap((unit) => finished.get(unit) ?? []);
    if (own.length === 0) continue;
    const output = job.present(own);
    outcome.outputs.set(job, output);
    for (const line of output.notes ?? []) run.note(fromJob(job, line));
    for (const verdict of expectations
      .filter(({ results }) => results === job.name)
      .flatMap((expected) => verdictsOn(expected, output.sheets[0]))) {
      if (verdict === undefined) outcome.met++;
      else run.fail(verdict);
    }
  }
  return outcome;
}
