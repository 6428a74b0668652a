import { printable } from "@faultcurve/core";

/** Lines up cells for a terminal: the first `leftColumns` to the left, the rest to the right. */
export function textTable(rows: readonly (readonly string[])[], leftColumns = 0): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  const pad = (cell: string, column: number): string =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(printable).map(pad).join("  ").trimEnd()).join("\n");
}
