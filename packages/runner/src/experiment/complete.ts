import { messageOf } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import {
  type Figure,
  needsTrace,
  protectFromResults,
  type ResultDetails,
  traceFigures,
  writeResults,
} from "@faultcurve/report";
import { withCosts } from "@faultcurve/system";
import { completeCurves, completeUnit } from "./compute.ts";
import { checkExpectations } from "./expectations.ts";
import type { Experiment, PlannedStudy } from "./experiment.ts";
import type { Run } from "./run.ts";
import { describeInput, pathsOf } from "./sources.ts";
import { removeAbandoned } from "./store.ts";
import type { Finished, Unit } from "./study.ts";
import { type Survey, surveySource } from "./survey.ts";

export interface Outcome {
  curves: Curve[];
  studies: Map<PlannedStudy, Finished<Unit>[]>;
  /** Of traces rather than curves, so made while each was in memory. */
  traceFigures: Figure[];
  /** How many expected counts were met. */
  met: number;
}

function inputsToProtect({ sources, inputs }: Experiment): string[] {
  return [...pathsOf(sources), ...inputs];
}

/** Refuses, before any work, a folder in which a result would replace an input. */
export function checkFolder(folder: string, experiment: Experiment): Promise<void> {
  const { figures, tables } = experiment;
  return protectFromResults(folder, inputsToProtect(experiment), { figures, tables });
}

async function figuresOf(run: Run, { input }: Survey): Promise<Figure[]> {
  const { figures = [], sources, sweep } = run.experiment;
  const wanted = figures.filter((figure) => needsTrace(figure) && (figure.traces?.includes(input.name) ?? true));
  if (wanted.length === 0) return [];
  const [trace] = await run.shelf.take([input]);
  const alone = sources.length === 1 && input.source.pageSizes.length <= 1;
  const context = { suffix: alone ? undefined : describeInput(input), choices: sweep.choices };
  return wanted.flatMap((figure) => {
    try {
      return traceFigures(trace, [figure], context);
    } catch (error) {
      // It may run a user's policy, and the counts of every trace are still to be written.
      run.fail(`the figure ${figure.name ?? figure.kind} failed on ${describeInput(input)}: ${messageOf(error)}`);
      return [];
    }
  });
}

/** Takes from the store what it has and computes the rest, one trace at a time. */
export async function complete(run: Run): Promise<Outcome> {
  const { sources, sweep, studies, costs, expectations, figures = [] } = run.experiment;
  await run.checkTraces();
  const outcome: Outcome = { curves: [], studies: new Map(), traceFigures: [], met: 0 };
  for (const source of sweep.choices.length > 0 || figures.some(needsTrace) ? sources : []) {
    for await (const survey of surveySource(run, source)) {
      await run.unlessTraceFails(async () => {
        const curves = await completeCurves(run, survey);
        outcome.curves.push(...(costs ? curves.map((curve) => withCosts(curve, costs.times)) : curves));
        outcome.traceFigures.push(...(await figuresOf(run, survey)));
      });
    }
  }
  for (const study of studies) {
    for (const line of study.notes) run.note(`${study.name}: ${line}`);
    const finished: Finished<Unit>[] = [];
    for (const unit of study.units) {
      const done = await run.unlessTraceFails(() => completeUnit(run, study, unit));
      if (done) finished.push(done);
    }
    if (finished.length > 0) outcome.studies.set(study, finished);
  }
  await run.shelf.take([]);
  if (outcome.curves.length === 0) return outcome;
  const { met, unmet } = checkExpectations(expectations, outcome.curves);
  for (const line of unmet) run.fail(line);
  return { ...outcome, met };
}

async function describeTraces(run: Run): Promise<ResultDetails["traces"]> {
  const described = run.experiment.sources.map(async (source) => {
    const { name, content } = source;
    if ("generate" in content || "string" in content) return { name, ...content };
    const digest = await run.shelf.digestOf(source).catch(() => undefined);
    return { name, sha256: digest?.sha256 };
  });
  return Promise.all(described);
}

/** Gives the names of the files written, and each study's summary. If everything failed, earlier results stay as they are. */
export async function writeOutcome(
  run: Run,
  outcome: Outcome,
  folder: string,
): Promise<{ files: string[]; summaries: string[] }> {
  const { curves, studies } = outcome;
  const extraFigures = [...outcome.traceFigures];
  if (curves.length + studies.size + extraFigures.length === 0) return { files: [], summaries: [] };
  const { title, command, settings, figures, tables } = run.experiment;
  await removeAbandoned(folder);
  const extraFiles: string[] = [];
  const summaries: string[] = [];
  for (const [study, finished] of studies) {
    const written = await study.write(folder, finished);
    extraFiles.push(...written.files);
    summaries.push(written.summary);
    extraFigures.push(...written.figures);
  }
  const files = await writeResults(folder, curves, {
    title,
    command,
    settings,
    traces: await describeTraces(run),
    figures,
    tables,
    extraFigures,
    extraFiles,
    inputs: inputsToProtect(run.experiment),
    onNote: (line) => run.note(line),
  });
  return { files, summaries };
}
