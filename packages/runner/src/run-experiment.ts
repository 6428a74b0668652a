import { type Given, parseOptions, pick, text } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { WORKERS } from "@faultcurve/trace";
import { curvesIn, protectExperiment, writeOutcome } from "./results.ts";
import { complete } from "./schedule/complete.ts";
import { defaultFolderOf, Run, storeIn } from "./schedule/run.ts";

export const FOLDER_OPTIONS = {
  out: text("The results folder").with({ usual: "results/EXPERIMENT" }),
  store: text("Where finished work is kept").with({ usual: ".store in the results folder" }),
  traces: text("Where to look for traces that are not beside the experiment"),
};

const OPTIONS = { ...FOLDER_OPTIONS, workers: WORKERS };

/** The flags of `faultcurve run` by these names. */
export interface ExperimentOptions extends Given<typeof OPTIONS> {}

export interface ExperimentResult {
  curves: Curve[];
  /** The names of the files written in the results folder. */
  files: string[];
  /** One line for each trace or policy that failed, and each expected count that was not met. */
  failures: string[];
  notes: string[];
}

/** Does what `faultcurve run` does. Throws for a file that is not valid, or a folder that cannot be written. */
export async function runExperiment(file: string, options: ExperimentOptions = {}): Promise<ExperimentResult> {
  const given = parseOptions(OPTIONS, pick(OPTIONS, options));
  const { out = defaultFolderOf(file), store = storeIn(out), traces, workers } = given;
  const { loadExperiment } = await import("./experiment-file/load.ts");
  const experiment = await loadExperiment(file, traces);
  await protectExperiment(out, experiment);
  const notes: string[] = [];
  const run = new Run(experiment, { store, workers, onNote: (line) => notes.push(line) });
  const outcome = await complete(run);
  const files = await writeOutcome(run, outcome, out);
  return { curves: curvesIn(outcome), files, failures: [...run.failures.keys()], notes };
}
