import { basename, join } from "node:path";
import { countOf, formatCount } from "@faultcurve/core";
import { shellCommand, summarise, summariseCosts } from "@faultcurve/report";
import { complete, type Experiment, Run, type RunOptions, writeOutcome } from "@faultcurve/runner";
import { clearProgress, note, print, reportFailure, showProgress } from "../terminal.ts";

const group = "Folders:";

export const folderOptions = {
  out: { group, type: "string", describe: "The results folder [default: results/EXPERIMENT]" },
  store: { group, type: "string", describe: "Where finished work is kept [default: .store in the results folder]" },
  traces: { group, type: "string", describe: "Where to look for traces that are not beside the experiment" },
} as const;

export function defaultFolder(traces: readonly { name: string }[], pageSizes = ""): string {
  const stems = traces.slice(0, 4).map(({ name }) => basename(name).replace(/(?<=.)\..*/, ""));
  return join("results", [...stems, ...pageSizes.split(",").filter(Boolean)].join("-"));
}

/** The call without what changes no result, so that the same input gives the same folder. */
export function commandOf(operands: readonly string[], options: object, flags: Record<string, unknown>): string {
  const given = Object.keys(options).filter(
    (name) => (flags[name] ?? false) !== false && !["out", "workers"].includes(name),
  );
  const words = given.flatMap((name) =>
    [flags[name]].flat().flatMap((value) => (value === true ? [`--${name}`] : [`--${name}`, String(value)])),
  );
  return shellCommand(["faultcurve", ...operands, ...words]);
}

/** A run that shows its progress and tells of notes and failures. A failure sets the exit status. */
export function runAloud(experiment: Experiment, options: RunOptions): Run {
  return new Run(experiment, { ...options, onNote: note, onProgress: showProgress, onFailure: reportFailure });
}

export function describeTally({ tally: { computed, reused } }: Run): string {
  return `Computed ${countOf(computed, "point")}; ${formatCount(reused)} came from the store`;
}

/** Again and together, since a long run has scrolled them away. */
function listFailures({ failures }: Run): void {
  if (failures.size === 0) return;
  note(`\n${countOf(failures.size, "failure")}:`);
  for (const message of failures.keys()) note(`  ${message}`);
}

/** Computes what is missing, prints the summary and writes the results folder. */
export async function finishAloud(run: Run, folder: string): Promise<void> {
  const outcome = await complete(run);
  const { curves, met } = outcome;
  clearProgress();
  // The files come first: a reader of the summary, such as `head`, may end the process.
  const { files, summaries } = await writeOutcome(run, outcome, folder);
  if (files.length === 0) return;
  const { costs } = run.experiment;
  if (curves.length > 0) await print(`${summarise(curves)}\n`);
  if (curves.length > 0 && costs) await print(`${summariseCosts(curves, costs)}\n`);
  for (const summary of summaries) await print(`${summary}\n`);
  if (met > 0) await print(`Met ${countOf(met, "expected count")}`);
  await print(`${describeTally(run)}\nWrote ${folder}: ${files.join(", ")}`);
  listFailures(run);
}
