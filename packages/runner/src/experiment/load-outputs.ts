import { DEFAULT_PAGE_SIZE, formatBytes, parsePageSize, quote, unknownName } from "@faultcurve/core";
import {
  checkFigure,
  checkFigures,
  checkTable,
  type FigureOptions,
  matchingLabels,
  needsTrace,
  OptionError,
} from "@faultcurve/report";
import type { KeyPath, SettingsFile } from "./document.ts";
import type { Experiment } from "./experiment.ts";
import type { ExperimentData } from "./schema.ts";
import { inputsOf } from "./sources.ts";

type Planned = Pick<Experiment, "sources" | "sweep">;

/** Refuses a name that the experiment will have no results for. */
export function requireKnown(
  file: SettingsFile,
  at: KeyPath,
  kind: string,
  name: string,
  known: readonly string[],
): void {
  if (known.length === 0) throw file.error(at, `the experiment has no ${kind}; add policies`);
  if (!known.includes(name)) throw file.error(at, unknownName(kind, name, [...new Set(known)]).message);
}

function checkSelection(file: SettingsFile, at: KeyPath, options: FigureOptions, { sources, sweep }: Planned): void {
  const names = sources.map(({ name }) => name);
  for (const name of options.traces ?? []) requireKnown(file, [...at, "traces"], "trace", name, names);
  const sizes = sources.flatMap(inputsOf).map(({ pageSize = DEFAULT_PAGE_SIZE }) => pageSize);
  // A converted trace brings a page size of its own, unless the experiment states one.
  const allStated = sources.every(({ pageSizes }) => pageSizes.length > 0);
  const absent = options.pageSizes?.map(parsePageSize).find((size) => allStated && !sizes.includes(size));
  if (absent) throw file.error([...at, "pageSizes"], `the experiment has no pages of ${formatBytes(absent)}`);
  // A figure of a trace runs its policies itself.
  if (needsTrace(options)) return;
  const labels = sweep.choices.map(({ label }) => label);
  for (const key of ["policies", "baseline"] as const) {
    for (const policy of [options[key] ?? []].flat()) {
      if (file.at([...at, key], () => matchingLabels(policy, labels)).length > 0) continue;
      throw file.error([...at, key], `${quote(policy)} is not among the experiment's policies`);
    }
  }
}

function checkOne<Options>(file: SettingsFile, at: KeyPath, check: () => Options): Options {
  try {
    return check();
  } catch (error) {
    return file.at(error instanceof OptionError ? [...at, error.key] : at, () => {
      throw error;
    });
  }
}

/** Checks the figures and tables against what will be computed, so that a slip shows before the work and not after. */
export function loadOutputs(
  file: SettingsFile,
  data: ExperimentData,
  planned: Planned,
): Pick<Experiment, "figures" | "tables"> {
  const figures = data.figures?.map((given, index) => checkOne(file, ["figures", index], () => checkFigure(given)));
  const tables = data.tables?.map((given, index) => checkOne(file, ["tables", index], () => checkTable(given)));
  for (const [index, figure] of (figures ?? []).entries()) checkSelection(file, ["figures", index], figure, planned);
  file.at(["figures"], () => checkFigures(figures ?? []));
  const taken = new Set<string>();
  for (const [index, { name = "table", traces, policies, pageSizes }] of (tables ?? []).entries()) {
    checkSelection(file, ["tables", index], { traces, policies, pageSizes }, planned);
    if (taken.has(name.toLowerCase())) throw file.error(["tables", index], `two tables are called ${quote(name)}`);
    taken.add(name.toLowerCase());
  }
  return { figures, tables };
}
