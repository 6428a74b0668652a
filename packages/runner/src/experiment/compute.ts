import { messageOf } from "@faultcurve/core";
import type { AnyChoice, Curve } from "@faultcurve/engine";
import { countPoints } from "../count.ts";
import { toCurve } from "../curves.ts";
import type { PlannedStudy } from "./experiment.ts";
import { KnownPoints, Saver } from "./points.ts";
import type { Run } from "./run.ts";
import { describeInput } from "./sources.ts";
import { keyOf, type Store } from "./store.ts";
import type { Finished, Unit } from "./study.ts";
import { type CurveWork, policyFailure, profiled, type Survey } from "./survey.ts";

export interface CountedCurve extends CurveWork {
  known: KnownPoints;
}

/** Counts those points of the curves that are not stored yet, and returns the curves that did not fail. */
export async function countMissing(run: Run, survey: Survey, curves: readonly CurveWork[]): Promise<CountedCurve[]> {
  const works = new Map<AnyChoice, CountedCurve>();
  const requests: { choice: AnyChoice; points: Float64Array }[] = [];
  const failed = new Set<string>();
  const fail = ({ choice, key }: CurveWork, cause: string): void => {
    run.causes.set(key, cause);
    if (!failed.has(choice.label)) run.fail(policyFailure(survey.input, choice, cause));
    failed.add(choice.label);
  };
  for (const curve of curves) {
    const known = await KnownPoints.load(survey.store, curve.key);
    const covered = known.covers(curve.points);
    const missing = covered.includes(1) ? curve.points.filter((_, at) => !covered[at]) : curve.points;
    run.tally.reused += curve.points.length - missing.length;
    works.set(curve.choice, { ...curve, known });
    if (missing.length === 0) continue;
    const cause = run.causes.get(curve.key);
    if (cause === undefined) requests.push({ choice: curve.choice, points: missing });
    else fail(curve, cause);
  }
  if (requests.length > 0) {
    const onProgress = (share: number): void => run.options.onProgress?.(describeInput(survey.input), share);
    const { profile } = await profiled(run, survey.input);
    onProgress(0);
    const saver = new Saver([...works.values()].map(({ known }) => known));
    const failures = await countPoints(profile, requests, {
      workers: run.workers,
      onProgress,
      async onPiece(choice, points, counts) {
        works.get(choice)?.known.add({ points, counts });
        run.tally.computed += points.length;
        await saver.saveSoon();
      },
    }).finally(() => saver.stop());
    await saver.save();
    for (const work of works.values()) {
      const cause = failures.get(work.choice);
      if (cause !== undefined) fail(work, cause);
    }
  }
  // By label, since a mean over only the seeds that happened not to fail would mislead.
  return [...works.values()].filter(({ choice }) => !failed.has(choice.label));
}

export async function completeCurves(run: Run, survey: Survey): Promise<Curve[]> {
  const heading = { ...survey.heading, trace: survey.input.name };
  const curves: Curve[] = [];
  for (const work of await countMissing(run, survey, survey.curves)) {
    await work.known.compact();
    curves.push(toCurve(heading, work, work.known.countsAt(work.points)));
  }
  return curves;
}

export async function placeOfUnit(run: Run, study: PlannedStudy, unit: Unit): Promise<{ key: string; store: Store }> {
  const { identity, store } = await run.shelf.identify(unit.traces);
  const pageSizes = unit.traces.map(({ pageSize }) => pageSize);
  return { key: keyOf("studies", study.kind, identity, pageSizes, unit.identity), store };
}

/** Undefined if it fails. */
export async function completeUnit(run: Run, study: PlannedStudy, unit: Unit): Promise<Finished<Unit> | undefined> {
  const { key, store } = await placeOfUnit(run, study, unit);
  const entry = await store.get(key);
  if (entry) {
    run.tally.reused++;
    return { unit, result: entry.value };
  }
  let result: unknown;
  if (!run.causes.has(key)) {
    const traces = await run.shelf.take(unit.traces);
    run.options.onProgress?.(study.name, study.units.indexOf(unit) / study.units.length);
    try {
      result = await unit.run(traces, run.workers);
    } catch (error) {
      run.causes.set(key, messageOf(error));
    }
  }
  if (run.causes.has(key)) {
    run.fail(`${study.name}: ${unit.label} failed: ${run.causes.get(key)}`);
    return undefined;
  }
  await store.put(key, result);
  run.tally.computed++;
  return { unit, result };
}
