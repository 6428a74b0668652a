import { basename, dirname } from "node:path";
import {
  Complaint,
  InputError,
  isMapping,
  optionError,
  parseOptions,
  pick,
  requireKnown,
  type Values,
  within,
} from "@faultcurve/core";
import { curvesModel, seedsOf, TIME_OPTIONS, type TimeOptions } from "@faultcurve/models";
import { shellCommand } from "@faultcurve/report";
import type { Expectation } from "../expectations.ts";
import { type Description, type Experiment, type JobDescription, prepare } from "../experiment.ts";
import type { SlurmOptions } from "../slurm/options.ts";
import { SettingsFile } from "./document.ts";
import { loadSources } from "./load-traces.ts";
import { EXPERIMENT_VERSION, type ExperimentData, FILE_OPTIONS, type JOB_OPTIONS, KEYED_MODELS } from "./schema.ts";

export { jsonSchema } from "./schema.ts";

function jobsOf(data: ExperimentData): JobDescription[] {
  const lists = data as unknown as Record<string, Values<typeof JOB_OPTIONS>[] | undefined>;
  const keyed = KEYED_MODELS.flatMap(({ name: model, key }) =>
    (lists[key] ?? []).map(({ name = key, traces, look, ...values }, index) => ({
      model,
      name,
      traces,
      look,
      values,
      at: [key, index],
    })),
  );
  // A file that has another model draws fault curves only if it names policies.
  return [
    {
      model: curvesModel.name,
      values: { ...(keyed.length > 0 && { policies: [] }), ...pick(curvesModel.options, data) },
    },
    ...keyed,
  ];
}

/** Refuses a name that the experiment will have no results for. */
function checkNames({ results, trace, policy }: Expectation, { jobs, sources }: Experiment): void {
  const running = jobs.filter(({ units }) => units.length > 0);
  const names = running.map(({ name }) => name);
  within("results", () => requireKnown("results", results, names));
  if (trace !== undefined)
    within("trace", () =>
      requireKnown(
        "trace",
        trace,
        sources.map(({ name }) => name),
      ),
    );
  if (policy !== undefined)
    within("policy", () => requireKnown("policy", policy, running[names.indexOf(results)].policies));
}

async function load(
  file: SettingsFile,
  traceFolder: string | undefined,
): Promise<Experiment & { slurm: SlurmOptions }> {
  // Where and how it ran is no part of a result.
  const { $schema, slurm, ...settings } = isMapping(file.data) ? file.data : {};
  if (Number(settings.version) > EXPERIMENT_VERSION) {
    throw optionError(
      "version",
      `is ${settings.version}, and this faultcurve reads up to ${EXPERIMENT_VERSION}; update it`,
    );
  }
  const data = parseOptions(FILE_OPTIONS, file.data);
  const folder = dirname(file.path);
  const expectations = (data.expect ?? []).map((expected, index) => ({
    ...expected,
    place: file.place(["expect", index]),
  }));
  const description: Description = {
    sources: await loadSources(file, data, traceFolder === undefined ? [folder] : [folder, traceFolder]),
    jobs: jobsOf(data),
    defaults: {
      warmup: data.warmup,
      seed: seedsOf(data)[0],
      costs: pick(TIME_OPTIONS, data.costs ?? {}) as TimeOptions,
    },
    folder,
    strict: true,
    expectations,
    details: {
      title: data.title,
      settings,
      command: shellCommand(["faultcurve", "run", basename(file.path)]),
      inputs: [file.path],
    },
  };
  const experiment = await prepare(description, (error) => file.word(error));
  for (const [index, expected] of expectations.entries())
    within(["expect", index], () => checkNames(expected, experiment));
  return { ...experiment, slurm: data.slurm ?? {} };
}

/** Reads and checks an experiment file without reading any trace. `traceFolder` is a second place to look for those. */
export async function loadExperiment(
  path: string,
  traceFolder?: string,
): Promise<Experiment & { slurm: SlurmOptions }> {
  const file = await SettingsFile.read(path);
  return load(file, traceFolder).catch((error) => {
    throw error instanceof Complaint ? new InputError(file.word(error)) : error;
  });
}
