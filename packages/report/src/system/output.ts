import { join } from "node:path";
import { protectInputs, writeAtomically } from "@faultcurve/trace";
import { manifestText } from "../manifest.ts";
import { type Figure, type Look, labelFor } from "../render/figure.ts";
import { lineFigure, type Plot } from "../render/lines.ts";
import { filesOf, type Writing, writeFigures } from "../render/write.ts";
import { type Presentation, rowsCsv } from "./presentation.ts";

/** All that a model has to show. */
export interface ModelOutput extends Presentation {
  /** One CSV file each. */
  tables: { suffix?: string; rows: readonly object[] }[];
}

function stemOf(name: string, { suffix }: { suffix?: string }): string {
  return suffix === undefined ? name : `${name}-${suffix}`;
}

export function modelFigures(name: string, { charts }: ModelOutput, look: Look = {}): Figure[] {
  const relabelled = ({ boxes, ...plot }: Plot): Plot => ({
    ...plot,
    boxes: boxes?.map((box) => ({ ...box, label: box.label && labelFor(box.label, look) })),
  });
  return charts.map((chart) =>
    lineFigure({ ...chart, plots: chart.plots.map(relabelled), name: stemOf(name, chart), look }),
  );
}

/** Writes files whose names begin with `name`, and returns their names. */
export async function writeModelTables(
  folder: string,
  name: string,
  { tables }: ModelOutput,
  inputs: readonly string[] = [],
): Promise<string[]> {
  const files = tables.map((table) => `${stemOf(name, table)}.csv`);
  await protectInputs(
    files.map((file) => join(folder, file)),
    inputs,
  );
  for (const [at, { rows }] of tables.entries()) await writeAtomically(join(folder, files[at]), rowsCsv(rows));
  return files;
}

/** The counts go first, so that they survive whatever goes wrong with a figure. */
export async function writeModelOutput(
  folder: string,
  name: string,
  output: ModelOutput,
  { look, command, ...writing }: Writing & { look: Look; command: string },
): Promise<string[]> {
  // Not `manifest.json`, so that a sweep and several models can share a folder.
  const manifest = `${name}-manifest.json`;
  await protectInputs([join(folder, manifest)], writing.inputs ?? []);
  const tables = await writeModelTables(folder, name, output, writing.inputs);
  const figures = modelFigures(name, output, look);
  await writeAtomically(join(folder, manifest), manifestText({ command }, [...tables, ...figures.flatMap(filesOf)]));
  return [...tables, manifest, ...(await writeFigures(folder, figures, writing))];
}
