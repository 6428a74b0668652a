import type { Curve } from "@faultcurve/engine";
import { checkFolder, complete, writeOutcome } from "./complete.ts";
import { defaultFolderOf, Run, storeIn } from "./run.ts";

export interface ExperimentOptions {
  /** The results folder. Default: `results/` and the file's name without its extension. */
  out?: string;
  /** Where finished work is kept. Default: `.store` in the results folder. */
  store?: string;
  /** Where to look for traces that are not beside the file. */
  traces?: string;
  /** The most threads to use. Default: one a core. */
  workers?: number;
}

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
  const { out = defaultFolderOf(file), store = storeIn(out), traces, workers } = options;
  const { loadExperiment } = await import("./load.ts");
  const experiment = await loadExperiment(file, traces);
  await checkFolder(out, experiment);
  const notes: string[] = [];
  const run = new Run(experiment, { store, workers, onNote: (line) => notes.push(line) });
  const outcome = await complete(run);
  const { files } = await writeOutcome(run, outcome, out);
  return { curves: outcome.curves, files, failures: [...run.failures.keys()], notes };
}
