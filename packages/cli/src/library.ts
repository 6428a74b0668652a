// The public API. Whatever is exported here must keep working in every later release.
import type { Curve } from "@faultcurve/engine";
import { type FigureOptions, type TableOptions, writeResults as writeFolder } from "@faultcurve/report";

export { InputError, UsageError } from "@faultcurve/core";
export { type Curve, definePolicy, type Mmu, type Policy, type Replacer } from "@faultcurve/engine";
export { type Anomaly, type FigureOptions, findAnomalies, type TableOptions } from "@faultcurve/report";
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

export interface ResultOptions {
  /** For the report. */
  title?: string;
  /** Default: the standard figures. Kinds that need the trace itself are left out. */
  figures?: readonly FigureOptions[];
  /** Default: one table of faults. */
  tables?: readonly TableOptions[];
}

/** Writes a results folder: the counts, anomalies, figures, tables and report. Returns the files' names. */
export function writeResults(folder: string, curves: readonly Curve[], options: ResultOptions = {}): Promise<string[]> {
  const { title, figures, tables } = options;
  return writeFolder(folder, curves, { title, figures, tables });
}
