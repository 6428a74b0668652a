import { basename, dirname } from "node:path";
import { countOf, parsePageSize, parseSize, quote, unknownName } from "@faultcurve/core";
import { type AnyChoice, DEFAULT_SEED, isVariable, parseFrames } from "@faultcurve/engine";
import { shellCommand } from "@faultcurve/report";
import { checkCosts } from "@faultcurve/system";
import { checkOptions, DEFAULT_POLICIES } from "../settings.ts";
import { STUDIES } from "../system/studies.ts";
import { type KeyPath, SettingsFile } from "./document.ts";
import type { Expectation } from "./expectations.ts";
import type { Experiment, PlannedStudy } from "./experiment.ts";
import { loadOutputs, requireKnown } from "./load-outputs.ts";
import { loadSources } from "./load-traces.ts";
import { EXPERIMENT_VERSION, type ExpectationData, type ExperimentData, experimentSchema } from "./schema.ts";
import { checkSlurmOptions, type SlurmOptions } from "./slurm.ts";
import { inputsOf, type TraceSource } from "./sources.ts";
import type { StudyContext } from "./study.ts";

type StudySpecs = Record<string, { name?: string }[] | undefined>;

/** Files that the fault curves write, which a study must not replace. */
const RESERVED_NAMES = ["curves", "anomalies", "manifest", "report", "table"];

async function loadSeeds(file: SettingsFile, { seed, seeds }: ExperimentData): Promise<number[]> {
  if (!Array.isArray(seeds)) {
    await file.at(["seed"], () => checkOptions({ seed }));
    await file.at(["seeds"], () => checkOptions({ seeds }));
    return Array.from({ length: seeds ?? 1 }, (_, repeat) => (seed ?? DEFAULT_SEED) + repeat);
  }
  if (seed !== undefined) throw file.error(["seed"], "does not go with a list of seeds");
  for (const [index, listed] of seeds.entries()) await file.at(["seeds", index], () => checkOptions({ seed: listed }));
  return [...new Set(seeds)];
}

function labelsOf(policy: NonNullable<ExperimentData["policies"]>[number]): string[] {
  if (typeof policy === "string") return policy.split(",");
  return Object.entries(policy).map(([name, parameters]) =>
    [name, ...Object.entries(parameters).map(([key, values]) => `${key}=${values.join("/")}`)].join(":"),
  );
}

async function loadChoices(file: SettingsFile, data: ExperimentData, seeds: readonly number[]): Promise<AnyChoice[]> {
  const hasStudy = STUDIES.some(({ key }) => key in data);
  const byLabel = new Map<string, AnyChoice>();
  for (const [index, policy] of (data.policies ?? (hasStudy ? [] : DEFAULT_POLICIES)).entries()) {
    const options = { policies: labelsOf(policy), folder: dirname(file.path) };
    const { choices } = await file.at(["policies", index], () => checkOptions(options));
    for (const choice of choices) byLabel.set(choice.label, choice);
  }
  return [...byLabel.values()].flatMap((choice): AnyChoice[] =>
    isVariable(choice) || choice.seed === undefined ? [choice] : seeds.map((seed) => ({ ...choice, seed })),
  );
}

function loadSizes(file: SettingsFile, { frames, warmup = "0" }: ExperimentData): Omit<Experiment["sweep"], "choices"> {
  for (const [index, item] of (frames ?? []).entries()) file.at(["frames", index], () => parseFrames(item));
  const references = parseSize(warmup);
  if (references === undefined)
    throw file.error(["warmup"], `must be a count such as 5000 or 2M, not ${quote(warmup)}`);
  return { frames: frames && parseFrames(frames.join(",")), warmup: references };
}

function loadExpectation(file: SettingsFile, at: KeyPath, given: ExpectationData, names: Names): Expectation {
  const { trace, policy, seed, frames = [], faults, writeBacks, anomalies, pageSize: size } = given;
  if (trace !== undefined) requireKnown(file, [...at, "trace"], "trace", trace, names.traces);
  requireKnown(file, [...at, "policy"], "policy", policy, names.policies);
  if (!faults && !writeBacks && (anomalies === undefined || frames.length > 0)) {
    throw file.error(at, "give frames with faults or writeBacks, or give anomalies");
  }
  for (const [key, counts] of Object.entries({ faults, writeBacks })) {
    if (!counts || counts.length === frames.length) continue;
    throw file.error([...at, key], `has ${countOf(counts.length, "count")}, but frames has ${frames.length}`);
  }
  const pageSize = size === undefined ? undefined : file.at([...at, "pageSize"], () => parsePageSize(size));
  return { place: file.place(at), trace, pageSize, policy, seed, frames, faults, writeBacks, anomalies };
}

interface Names {
  traces: string[];
  policies: string[];
}

async function loadStudies(
  file: SettingsFile,
  data: ExperimentData,
  sources: readonly TraceSource[],
  shared: Omit<StudyContext, "traces" | "select" | "note" | "at">,
): Promise<PlannedStudy[]> {
  const traces = sources.flatMap(inputsOf);
  const known = sources.map(({ name }) => name);
  const select: StudyContext["select"] = (names = known) =>
    names.flatMap((name) => {
      if (!known.includes(name)) throw unknownName("trace", name, known);
      return traces.filter((trace) => trace.name === name);
    });
  const planned: PlannedStudy[] = [];
  for (const study of STUDIES) {
    for (const [index, given] of ((data as unknown as StudySpecs)[study.key] ?? []).entries()) {
      const at = [study.key, index];
      const { name = study.key, ...spec } = given;
      if (RESERVED_NAMES.includes(name) || planned.some((other) => other.name === name)) {
        throw file.error([...at, "name"], `files called ${quote(name)} are written already; give another name`);
      }
      const notes: string[] = [];
      const context: StudyContext = {
        ...shared,
        traces,
        select,
        note: (line) => notes.push(line),
        at: (key, work) => file.at([...at, key], work),
      };
      planned.push({
        name,
        kind: study.key,
        notes,
        units: await file.at(at, () => study.units(spec, context)),
        write: (folder, finished) => study.write(folder, name, spec, finished, context),
      });
    }
  }
  return planned;
}

function refuseLaterVersion(file: SettingsFile): void {
  const { version } = (file.data ?? {}) as { version?: unknown };
  if (typeof version !== "number" || version <= EXPERIMENT_VERSION) return;
  throw file.error(["version"], `is ${version}, and this faultcurve reads up to ${EXPERIMENT_VERSION}; update it`);
}

/** Reads and checks an experiment file without reading any trace. `traceFolder` is a second place to look for those. */
export async function loadExperiment(
  path: string,
  traceFolder?: string,
): Promise<Experiment & { slurm: SlurmOptions }> {
  const file = await SettingsFile.read(path);
  refuseLaterVersion(file);
  const data = file.check(experimentSchema);
  const folder = dirname(path);
  const sources = await loadSources(file, data, traceFolder === undefined ? [folder] : [folder, traceFolder]);
  const seeds = await loadSeeds(file, data);
  const sweep = { choices: await loadChoices(file, data, seeds), ...loadSizes(file, data) };
  const names = { traces: sources.map(({ name }) => name), policies: sweep.choices.map(({ label }) => label) };
  const { slurm = {} } = data;
  file.at(["slurm"], () => checkSlurmOptions(slurm));
  // Where and how it ran is no part of a result.
  const { $schema, slurm: _, ...settings } = file.data as Record<string, unknown>;
  return {
    sources,
    sweep,
    costs: file.at(["costs"], () => checkCosts(data.costs ?? {})),
    studies: await loadStudies(file, data, sources, { folder, warmup: sweep.warmup, seeds, costs: data.costs ?? {} }),
    expectations: (data.expect ?? []).map((given, index) => loadExpectation(file, ["expect", index], given, names)),
    title: data.title,
    ...loadOutputs(file, data, { sources, sweep }),
    settings,
    command: shellCommand(["faultcurve", "run", basename(path)]),
    inputs: [path],
    slurm,
  };
}

export { jsonSchema } from "./schema.ts";
