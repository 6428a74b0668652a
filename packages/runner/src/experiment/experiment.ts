import type { FigureOptions, TableOptions } from "@faultcurve/report";
import type { Costs } from "@faultcurve/system";
import type { SweepSettings } from "../settings.ts";
import type { Expectation } from "./expectations.ts";
import type { TraceSource } from "./sources.ts";
import type { Finished, Unit, Written } from "./study.ts";

/** One mapping under a study's key, checked and laid out as work. */
export interface PlannedStudy {
  name: string;
  /** The study's key. */
  kind: string;
  notes: readonly string[];
  units: readonly Unit[];
  write(folder: string, finished: readonly Finished<Unit>[]): Promise<Written>;
}

/** All that is to be computed and written, already checked. It comes from a file, or from the flags of `sweep`. */
export interface Experiment {
  sources: readonly TraceSource[];
  /** No choices means no fault curves. */
  sweep: Omit<SweepSettings, "workers">;
  studies: readonly PlannedStudy[];
  expectations: readonly Expectation[];
  costs: Costs | undefined;
  title: string | undefined;
  figures: readonly FigureOptions[] | undefined;
  tables: readonly TableOptions[] | undefined;
  /** As the user gave them, for the manifest. */
  settings: { frames?: unknown };
  /** What makes the results again, with nothing in it that depends on the machine. */
  command: string;
  /** Files besides the traces that must never be overwritten. */
  inputs: readonly string[];
}
