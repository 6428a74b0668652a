import type { StepTable } from "@faultcurve/engine";
import { escapeMarkdown } from "../escape.ts";
import { columnWidths, type Grid, type GridCell, gridOf, legendOf, titleOf, wrap } from "./grid.ts";

function cellText({ text, state, loaded, hand }: GridCell): string {
  const page = loaded ? `**${escapeMarkdown(text)}**` : escapeMarkdown(text);
  return `${hand ? "→" : ""}${page}${state === undefined ? "" : ` (${escapeMarkdown(state)})`}`;
}

function blockText(block: Grid): string {
  const [header, ...rows] = block.flat().map(({ label, cells }) => [label, ...cells.map(cellText)]);
  const alignment = header.map((_, column) => (column === 0 ? ":--" : ":-:"));
  return [header, alignment, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function markdownSteps(table: StepTable, width = 120): string {
  const grid = gridOf(table);
  const widths = columnWidths(grid, (cell) => cell.text.length + (cell.state?.length ?? 0) + 3);
  const legend = legendOf(table, { loaded: "bold:", hand: "→", state: "in brackets:" });
  const heading = `**${escapeMarkdown(titleOf(table))}** (${escapeMarkdown(legend)})`;
  return [heading, ...wrap(grid, widths, width).map(blockText)].join("\n\n");
}
