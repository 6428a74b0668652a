import { countOf, formatCount } from "@faultcurve/core";
import { complete, type Experiment, Run, type RunOptions, writeOutcome } from "@faultcurve/runner";
import { clearProgress, note, print, reportFailure, showProgress } from "./terminal.ts";

/** Lends `work` a run that shows its progress and tells of notes and failures. A failure sets the exit status. */
export async function runAloud(
  experiment: Experiment,
  options: RunOptions,
  work: (run: Run) => Promise<void>,
): Promise<Run> {
  const run = new Run(experiment, { ...options, onNote: note, onProgress: showProgress, onFailure: reportFailure });
  await work(run).finally(() => run.store.release());
  return run;
}

export function describeTally({ tally: { computed, reused } }: Run): string {
  return `Computed ${countOf(computed, "point")}; ${formatCount(reused)} came from the store`;
}

/** Computes what is missing, writes the results folder and prints the summary. */
export async function finishAloud(run: Run, folder: string): Promise<void> {
  const outcome = await complete(run);
  clearProgress();
  // The files come first: a reader of the summary, such as `head`, may end the process.
  const files = await writeOutcome(run, outcome, folder);
  if (files.length === 0) return;
  for (const output of outcome.outputs.values()) await print(`${output.summary()}\n`);
  if (outcome.met > 0) await print(`Met ${countOf(outcome.met, "expected count")}`);
  await print(`${describeTally(run)}\nWrote ${folder}: ${files.join(", ")}`);
  // Again and together, since a long run has scrolled them away.
  if (run.failures.size > 0) note([`\n${countOf(run.failures.size, "failure")}:`, ...run.failures.keys()].join("\n  "));
}
