import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Curve } from "@faultcurve/engine";
import { type Content, protectInputs, UsageError, writeAtomically } from "@faultcurve/trace";
import { anomaliesCsv } from "./anomaly-rows.ts";
import { curveFigures } from "./figures/index.ts";
import { manifestText, readManifest } from "./manifest.ts";
import { checkFigure, checkFigures, checkTable, refuseRepeats } from "./options/check.ts";
import type { Figure } from "./render/figure.ts";
import { filesOf, renderFigure, writeRendering } from "./render/write.ts";
import { protectFromResults, type ResultDetails, resultFiles, STANDARD_FIGURES, tableFiles } from "./results.ts";
import { curvesCsv } from "./rows.ts";
import { latexTables, markdownTables } from "./tables/notations.ts";
import { tablesOf } from "./tables/tables.ts";

/** Traces whose names differ only in punctuation would share their figures' files. */
function withOwnNames(figures: readonly Figure[]): Figure[] {
  const taken = new Set<string>();
  return figures.map((figure) => {
    let own = figure;
    const clashes = (): boolean => filesOf(own).some((file) => taken.has(file.toLowerCase()));
    for (let count = 2; clashes(); count++) own = { ...figure, name: `${figure.name}-${count}` };
    for (const file of filesOf(own)) taken.add(file.toLowerCase());
    return own;
  });
}

/** An earlier run's zoom on an anomaly that this run lacks would mislead. Only files that every run may replace go. */
async function removeStale(
  folder: string,
  earlier: unknown,
  files: readonly string[],
  inputs: readonly string[],
): Promise<void> {
  const stale = resultFiles({}).filter(
    (file) => Array.isArray(earlier) && earlier.includes(file) && !files.includes(file),
  );
  for (const path of stale.map((file) => join(folder, file))) {
    await protectInputs([path], inputs)
      .then(() => rm(path, { force: true }))
      .catch(() => {});
  }
}

export async function writeFolder(folder: string, curves: readonly Curve[], details: ResultDetails): Promise<string[]> {
  const { inputs = [], extraFigures = [], onNote } = details;
  const wanted = (details.figures ?? STANDARD_FIGURES).map(checkFigure);
  const tables = (details.tables ?? [{}]).map(checkTable);
  checkFigures(wanted);
  refuseRepeats(tables.flatMap(tableFiles), "tables");
  await protectFromResults(folder, inputs, details);
  const earlier = await readManifest(folder);
  const files: string[] = [];
  const write = async (file: string, content: Content): Promise<void> => {
    await writeAtomically(join(folder, file), content);
    files.push(file);
  };
  const refusals: UsageError[] = [];
  const attempt = async (name: string, work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      refusals.push(error);
      onNote?.(`${name} was not made: ${error.message}`);
    }
  };

  // The counts come first, so that they survive whatever goes wrong with a figure.
  if (curves.length > 0) await write("curves.csv", curvesCsv(curves));
  if (curves.length > 0) await write("anomalies.csv", anomaliesCsv(curves));
  const made: Figure[] = [];
  for (const options of curves.length > 0 ? wanted : []) {
    const name = options.name ?? options.kind ?? "curves";
    await attempt(`the figure ${name}`, () => made.push(...curveFigures(curves, [options], (line) => onNote?.(line))));
  }
  for (const figure of withOwnNames([...made, ...extraFigures])) {
    await attempt(`the figure ${figure.name}`, async () => {
      await protectInputs(
        filesOf(figure).map((file) => join(folder, file)),
        inputs,
      );
      const rendering = await renderFigure(figure, onNote);
      for (const file of filesOf(figure)) await writeRendering(join(folder, file), rendering);
      files.push(...filesOf(figure));
    });
  }
  for (const options of curves.length > 0 ? tables : []) {
    const [latex, markdown] = tableFiles(options);
    await attempt(latex, async () => {
      const own = tablesOf(curves, options);
      await write(latex, latexTables(own));
      await write(markdown, markdownTables(own));
    });
  }
  await write("manifest.json", manifestText(details, [...files]));
  await removeStale(folder, earlier?.files, files, inputs);
  if (refusals.length > 0 && !onNote) throw refusals[0];
  return files;
}
