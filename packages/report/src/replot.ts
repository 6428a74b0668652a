import { UsageError } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { protectInputs, writeAtomically } from "@faultcurve/trace";
import { curveFigures } from "./figures/index.ts";
import { writePresentation } from "./folder.ts";
import { formatOfFile, writeFigureFile } from "./render/write.ts";
import type { ResultDetails } from "./results.ts";
import { latexTables, markdownTables } from "./tables/notations.ts";
import { tablesOf } from "./tables/tables.ts";

export { joinSaved, readSaved } from "./read-curves.ts";

const TABLE_NOTATIONS: Partial<Record<string, typeof latexTables>> = { tex: latexTables, md: markdownTables };
const OTHER_FILES = /\.(eps|ps|jpe?g|gif|tiff?|webp|emf|html?|csv|json)$/i;

/** Writes one figure or table if `out` names such a file, and else a folder. Returns the names of a folder's files. */
export async function replot(out: string, curves: readonly Curve[], details: ResultDetails): Promise<string[]> {
  const { figures = [], extraFigures = [], tables = [{}], inputs = [], onNote = () => {} } = details;
  const notation = TABLE_NOTATIONS[/\.(tex|md)$/i.exec(out)?.[1].toLowerCase() ?? ""];
  if (notation && curves.length > 0) {
    await protectInputs([out], inputs);
    await writeAtomically(out, notation(tablesOf(curves, tables[0])));
    return [];
  }
  if (formatOfFile(out)) {
    const wanted = figures.map((figure) =>
      figure.kind === "standard" ? { ...figure, kind: "curves" as const } : figure,
    );
    const all = [...curveFigures(curves, wanted, onNote), ...extraFigures];
    if (all.length !== 1)
      throw new UsageError(`${out} can hold one figure, and there are ${all.length}; give --out a folder`);
    await writeFigureFile(out, all[0], details);
    return [];
  }
  if (notation || OTHER_FILES.test(out)) {
    throw new UsageError(
      `--out takes a folder, a figure (.svg, .png, .pdf, .vl.json) or, for saved curves, a table (.tex, .md)`,
    );
  }
  // Here the figures are all that was asked for, so one that cannot be made is an error, and comes before any writing.
  const drawn = [...curveFigures(curves, figures, onNote), ...extraFigures];
  for (const options of curves.length > 0 ? tables : []) tablesOf(curves, options);
  for (const figure of drawn) await figure.layOut();
  return writePresentation(out, curves, { ...details, figures: [], extraFigures: drawn });
}
