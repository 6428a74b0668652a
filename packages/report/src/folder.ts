import { rm } from "node:fs/promises";
import { join } from "node:path";
import { UsageError } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { type Content, protectInputs, writeAtomically } from "@faultcurve/trace";
import { anomaliesCsv } from "./anomalies/rows.ts";
import { curveFigures } from "./figures/index.ts";
import { reportHtml, type ShownFigure } from "./html/report.ts";
import { manifestText, readManifest } from "./manifest.ts";
import { checkFigure, checkFigures, checkTable, refuseRepeats } from "./options/check.ts";
import type { FigureOptions, TableOptions } from "./options/fields.ts";
import { selectCurves } from "./options/select.ts";
import { FIGURE_FORMATS, type Figure } from "./render/figure.ts";
import { filesOf, renderFigure } from "./render/write.ts";
import { protectFromResults, type ResultDetails, resultFiles, STANDARD_FIGURES, tableFiles } from "./results.ts";
import { curvesCsv } from "./rows.ts";
import { latexTables, markdownTables } from "./tables/notations.ts";
import { type Table, tablesOf } from "./tables/tables.ts";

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

/** Fills one folder. A figure or table that cannot be made loses nothing else. */
class Folder {
  readonly files: string[] = [];
  private readonly refusals: UsageError[] = [];
  private readonly path: string;
  private readonly details: ResultDetails;
  private readonly figures: FigureOptions[];
  private readonly tables: TableOptions[];

  constructor(path: string, details: ResultDetails) {
    this.path = path;
    this.details = details;
    this.figures = (details.figures ?? STANDARD_FIGURES).map(checkFigure);
    this.tables = (details.tables ?? [{}]).map(checkTable);
    checkFigures(this.figures);
    refuseRepeats(this.tables.flatMap(tableFiles), "tables");
  }

  async write(file: string, content: Content): Promise<void> {
    await protectInputs([join(this.path, file)], this.details.inputs ?? []);
    await writeAtomically(join(this.path, file), content);
    this.files.push(file);
  }

  /** The figures, the tables and the report, which explores `shown`. */
  async present(curves: readonly Curve[], shown = curves): Promise<void> {
    const figures = await this.writeFigures(curves);
    const tables = curves.length > 0 ? await this.writeTables(curves) : [];
    await this.write("report.html", await reportHtml({ ...this.details, curves: shown, figures, tables }));
  }

  /** An earlier run's zoom on an anomaly that this run lacks would mislead. Only files that any run may replace go. */
  async removeStale(earlier: unknown): Promise<void> {
    const isStale = (file: string): boolean =>
      Array.isArray(earlier) && earlier.includes(file) && !this.files.includes(file);
    for (const path of resultFiles({})
      .filter(isStale)
      .map((file) => join(this.path, file))) {
      const isInput = await protectInputs([path], this.details.inputs ?? []).then(
        () => false,
        () => true,
      );
      if (!isInput && !path.endsWith(".csv")) await rm(path, { force: true });
    }
  }

  finish(): string[] {
    if (this.refusals.length > 0 && !this.details.onNote) throw this.refusals[0];
    return this.files;
  }

  private async attempt(what: string, work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.refusals.push(error);
      this.details.onNote?.(`${what} was not made: ${error.message}`);
    }
  }

  private async writeFigures(curves: readonly Curve[]): Promise<ShownFigure[]> {
    const { extraFigures = [], onNote = () => {} } = this.details;
    const made: Figure[] = [];
    for (const options of curves.length > 0 ? this.figures : []) {
      const name = options.name ?? options.kind ?? "curves";
      await this.attempt(`the figure ${name}`, () => made.push(...curveFigures(curves, [options], onNote)));
    }
    const shown: ShownFigure[] = [];
    for (const figure of withOwnNames([...made, ...extraFigures])) {
      const {
        name,
        caption,
        look: { formats = FIGURE_FORMATS },
      } = figure;
      await this.attempt(`the figure ${name}`, async () => {
        const rendering = await renderFigure(figure, onNote);
        for (const format of formats) await this.write(`${name}.${format}`, await rendering.as(format));
        const pdf = formats.includes("pdf") ? ((await rendering.as("pdf")) as Uint8Array) : undefined;
        shown.push({ name, caption, svg: String(await rendering.as("svg")), pdf });
      });
    }
    return shown;
  }

  private async writeTables(curves: readonly Curve[]): Promise<Table[]> {
    const all: Table[] = [];
    for (const options of this.tables) {
      const [latex, markdown] = tableFiles(options);
      await this.attempt(latex, async () => {
        const tables = tablesOf(curves, options);
        await this.write(latex, latexTables(tables));
        await this.write(markdown, markdownTables(tables));
        all.push(...tables);
      });
    }
    return all;
  }
}

export async function writeFolder(path: string, curves: readonly Curve[], details: ResultDetails): Promise<string[]> {
  const folder = new Folder(path, details);
  await protectFromResults(path, details.inputs ?? [], details);
  const earlier = await readManifest(path);
  // The counts come first, so that they survive whatever goes wrong with a figure.
  if (curves.length > 0) await folder.write("curves.csv", curvesCsv(curves));
  if (curves.length > 0) await folder.write("anomalies.csv", anomaliesCsv(curves));
  folder.files.push(...(details.extraFiles ?? []));
  await folder.present(curves);
  await folder.write("manifest.json", manifestText(details, [...folder.files]));
  await folder.removeStale(earlier?.files);
  return folder.finish();
}

/** All of a results folder but its data, for curves that are saved already. */
export async function writePresentation(
  path: string,
  curves: readonly Curve[],
  details: ResultDetails,
): Promise<string[]> {
  const folder = new Folder(path, details);
  await folder.present(curves, curves.length > 0 ? selectCurves(curves, details.tables?.[0] ?? {}) : curves);
  return folder.finish();
}
