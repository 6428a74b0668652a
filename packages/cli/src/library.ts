// The public API. Whatever is exported here must keep working in every later release.

import { type Given, parseOptions, pick, text } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { FIGURE_LIST, type FIGURE_OPTIONS, TABLE_LIST, type TABLE_OPTIONS, writeCurves } from "@faultcurve/models";

export { InputError, UsageError } from "@faultcurve/core";
export { type Curve, definePolicy, type Mmu, type Policy, type Replacer } from "@faultcurve/engine";
export { type Anomaly, findAnomalies } from "@faultcurve/models";
export {
  type ExperimentOptions,
  type ExperimentResult,
  runExperiment,
  type SweepOptions,
  type SweepResult,
  sweep,
} from "@faultcurve/runner";
export {
  generateTrace,
  type ReadOptions,
  readTrace,
  type Trace,
  traceFromPages,
  traceFromText,
  type WorkloadSpec,
} from "@faultcurve/trace";

const RESULT_OPTIONS = { title: text("For the report"), figures: FIGURE_LIST, tables: TABLE_LIST };

/** The keys of a figure in an experiment file. */
export interface FigureOptions extends Given<typeof FIGURE_OPTIONS> {}

/** The keys of a table in an experiment file. */
export interface TableOptions extends Given<typeof TABLE_OPTIONS> {}

export interface ResultOptions {
  /** For the report. */
  title?: string;
  /** Default: the standard figures. Kinds that need the trace itself are left out. */
  figures?: readonly FigureOptions[];
  /** Default: one table of faults. */
  tables?: readonly TableOptions[];
}

/** Writes a results folder: the counts, anomalies, figures, tables and report. Returns the files' names. */
export async function writeResults(
  folder: string,
  curves: readonly Curve[],
  options: ResultOptions = {},
): Promise<string[]> {
  const { title, ...wanted } = parseOptions(RESULT_OPTIONS, pick(RESULT_OPTIONS, options));
  return writeCurves(folder, curves, wanted, { title });
}
