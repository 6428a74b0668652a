import type { StepTable } from "@faultcurve/engine";
import { escapeLatex, withLetters } from "../escape.ts";
import { columnWidths, type Grid, type GridCell, gridOf, legendOf, titleOf, wrap } from "./grid.ts";

/** In digits of the small font: the line of a plain article, less the labels. */
const ARTICLE_WIDTH = 62;

function cellText({ text, state, loaded, hand }: GridCell): string {
  const page = loaded ? `\\textbf{${escapeLatex(text)}}` : escapeLatex(text);
  const marked = hand ? `\\underline{${page || "\\phantom{0}"}}` : page;
  return state === undefined ? marked : `${marked}\\textsubscript{${escapeLatex(state)}}`;
}

function blockText(block: Grid): string {
  const groups = block.map((group) =>
    group.map(({ label, cells }) => `${[label, ...cells.map(cellText)].join(" & ")} \\\\`).join("\n"),
  );
  const begin = `\\noindent\\begin{tabular}{@{}l*{${block[0][0].cells.length}}{c}@{}}`;
  return [begin, "\\toprule", groups.join("\n\\midrule\n"), "\\bottomrule", "\\end{tabular}\\par\\medskip"].join("\n");
}

export function latexSteps(table: StepTable, width = ARTICLE_WIDTH): string {
  const grid = gridOf(table);
  const widths = columnWidths(grid, (cell) => 1.15 * cell.text.length + 0.8 * (cell.state?.length ?? 0) + 1.3);
  const legend = legendOf(table, { loaded: "bold:", hand: "underlined:", state: "subscript:" });
  const lines = [
    "% Needs \\usepackage{booktabs}",
    "\\begingroup\\small\\setlength{\\tabcolsep}{3pt}",
    `\\noindent\\textbf{${escapeLatex(titleOf(table))}}\\\\*`,
    `(${escapeLatex(legend)})\\par\\nopagebreak\\smallskip`,
    ...wrap(grid, widths, width).map(blockText),
    "\\endgroup",
  ];
  return withLetters(lines.join("\n"));
}
