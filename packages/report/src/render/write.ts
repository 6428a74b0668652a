import { join } from "node:path";
import { UsageError } from "@faultcurve/core";
import { protectInputs, writeAtomically } from "@faultcurve/trace";
import type { Rendering } from "./draw.ts";
import type { Figure } from "./figure.ts";
import { FIGURE_FORMATS, type FigureFormat } from "./look.ts";

export interface Writing {
  /** Files that must not be overwritten. */
  inputs?: readonly string[];
  onNote?(line: string): void;
}

/** Loads Vega, which takes longer than a small sweep. */
export async function renderFigure(figure: Figure, onNote?: Writing["onNote"]): Promise<Rendering> {
  const [layout, { render }] = await Promise.all([figure.layOut(), import("./draw.ts")]);
  const rendering = await render(layout, figure.caption);
  for (const line of rendering.notes) onNote?.(`${figure.name}: ${line}`);
  return rendering;
}

/** The format that a file's name asks for, if it names a figure. */
export function formatOfFile(path: string): FigureFormat | undefined {
  return FIGURE_FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

export function filesOf({ name, look }: Pick<Figure, "name" | "look">): string[] {
  return (look.formats ?? FIGURE_FORMATS).map((format) => `${name}.${format}`);
}

async function writeRendering(path: string, rendering: Rendering): Promise<void> {
  const format = formatOfFile(path);
  if (!format) throw new UsageError(`${path}: a figure's name must end in .${FIGURE_FORMATS.join(", .")}`);
  await writeAtomically(path, await rendering.as(format));
}

/** One figure in one file, whose name gives the format. */
export async function writeFigureFile(
  path: string,
  figure: Figure,
  { inputs = [], onNote }: Writing = {},
): Promise<void> {
  await protectInputs([path], inputs);
  await writeRendering(path, await renderFigure(figure, onNote));
}

/** Each figure in each of its formats. Returns the files' names. */
export async function writeFigures(
  folder: string,
  figures: readonly Figure[],
  { inputs = [], onNote }: Writing = {},
): Promise<string[]> {
  const files = figures.flatMap(filesOf);
  await protectInputs(
    files.map((file) => join(folder, file)),
    inputs,
  );
  for (const figure of figures) {
    const rendering = await renderFigure(figure, onNote);
    for (const file of filesOf(figure)) await writeRendering(join(folder, file), rendering);
  }
  return files;
}
