import type { Curve } from "@faultcurve/engine";
import { stringify } from "csv-stringify/sync";
import { columnNames, curveLines, type ExtraColumn, extraColumns, ROWS_A_PIECE } from "./curve-lines.ts";

export type Cell = string | number | undefined;

/** A leading apostrophe keeps a name such as `=1+1` from running as a formula in a spreadsheet. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], { escape_formulas: true });
}

export function csvNames({ trace, pageSize, policy }: Curve): string {
  return csvLines([[trace, pageSize, policy]]).slice(0, -1);
}

/** The text of `curves.csv`, in pieces. */
export function curvesCsv(curves: readonly Curve[]): Generator<string> {
  return curveLines(curves, csvNames);
}

/** A JSON array with one record a line, in pieces. */
export function* jsonRows(columns: readonly string[], rows: Iterable<readonly Cell[]>): Generator<string> {
  let piece = "[";
  let count = 0;
  for (const row of rows) {
    const record = Object.fromEntries(columns.map((column, at) => [column, row[at] ?? null]));
    piece += `${count === 0 ? "" : ","}\n${JSON.stringify(record)}`;
    if (++count % ROWS_A_PIECE !== 0) continue;
    yield piece;
    piece = "";
  }
  yield `${piece}\n]\n`;
}

function* curveRows(curves: readonly Curve[], extras: readonly ExtraColumn[]): Generator<Cell[]> {
  for (const curve of curves) {
    const { trace, pageSize, policy, references, coldFaults, frames, faults, writeBacks } = curve;
    for (let at = 0; at < frames.length; at++) {
      yield [
        trace,
        pageSize,
        policy,
        frames[at],
        references,
        faults[at],
        coldFaults,
        writeBacks[at],
        faults[at] / references,
        ...extras.map((column) => column.value(curve, at)),
      ];
    }
  }
}

export function curvesJson(curves: readonly Curve[]): Generator<string> {
  const extras = extraColumns(curves);
  return jsonRows(columnNames(extras), curveRows(curves, extras));
}
