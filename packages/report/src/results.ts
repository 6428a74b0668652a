import { join } from "node:path";
import type { Curve } from "@faultcurve/engine";
import { protectInputs } from "@faultcurve/trace";
import { plannedFigures } from "./figures/index.ts";
import type { FigureOptions, TableOptions } from "./options/fields.ts";
import type { Figure } from "./render/figure.ts";
import { filesOf } from "./render/write.ts";

/** Where results came from. */
export interface Provenance {
  title?: string;
  /** What makes them again. */
  command?: string;
  /** JSON data. */
  settings?: object;
  traces?: readonly { name: string; sha256?: string }[];
}

export interface ResultDetails extends Provenance {
  /** Default: the standard figures. Those that need a trace are passed over. */
  figures?: readonly FigureOptions[];
  /** Default: one table of faults. */
  tables?: readonly TableOptions[];
  /** Figures made elsewhere, to write and show with the rest. */
  extraFigures?: readonly Figure[];
  /** Files that the caller has written into the folder, for the manifest to list. */
  extraFiles?: readonly string[];
  /** Files that must not be overwritten. */
  inputs?: readonly string[];
  /** Hears of a figure or table that could not be made. Default: the first such is thrown, once the rest is written. */
  onNote?(line: string): void;
}

export const STANDARD_FIGURES: readonly FigureOptions[] = [{ kind: "standard" }];

export const tableFiles = ({ name = "table" }: TableOptions): string[] => [`${name}.tex`, `${name}.md`];

/** The files that a folder may get, as far as that is known before the curves are. */
export function resultFiles({ figures = STANDARD_FIGURES, tables = [{}] }: ResultDetails): string[] {
  const drawn = plannedFigures(figures).flatMap((look) => filesOf({ name: look.name, look }));
  return ["curves.csv", "anomalies.csv", "manifest.json", "report.html", ...drawn, ...tables.flatMap(tableFiles)];
}

export function protectFromResults(
  folder: string,
  inputs: readonly string[],
  details: ResultDetails = {},
): Promise<void> {
  return protectInputs(
    resultFiles(details).map((file) => join(folder, file)),
    inputs,
  );
}

/** Writes a results folder: the counts, anomalies, figures, tables and report. Returns the files' names. */
export async function writeResults(
  folder: string,
  curves: readonly Curve[],
  details: ResultDetails = {},
): Promise<string[]> {
  return (await import("./folder.ts")).writeFolder(folder, curves, details);
}
