import { printable } from "@faultcurve/core";
import type { StepTable } from "@faultcurve/engine";
import { columnWidths, type Grid, type GridCell, gridOf, legendOf, titleOf, wrap } from "./grid.ts";

function cellText({ text, state, loaded, hand }: GridCell): string {
  return printable(`${hand ? ">" : " "}${text}${state === undefined ? "" : `(${state})`}${loaded ? "*" : " "}`);
}

const measure = (cell: GridCell): number => cellText(cell).length + (cell.state === undefined ? 0 : 1);

function blockText(block: Grid, labelWidth: number): string {
  const widths = columnWidths(block, measure);
  const rule = "-".repeat(widths.reduce((sum, width) => sum + width, labelWidth));
  const groups = block.map((group) =>
    group.map(({ label, cells }) => {
      const padded = cells.map((cell, column) => cellText(cell).padEnd(widths[column]));
      return (label.padEnd(labelWidth) + padded.join("")).trimEnd();
    }),
  );
  return groups.map((lines) => lines.join("\n")).join(`\n${rule}\n`);
}

export function terminalSteps(table: StepTable, width = 80): string {
  const grid = gridOf(table);
  const labelWidth = Math.max(...grid.flat().map((row) => row.label.length)) + 1;
  const blocks = wrap(grid, columnWidths(grid, measure), width - labelWidth);
  const heading = [titleOf(table), legendOf(table, { loaded: "*", hand: ">", state: "in brackets:" })].map(printable);
  return [heading.join("\n"), ...blocks.map((block) => blockText(block, labelWidth))].join("\n\n");
}
