import type { Curve } from "@faultcurve/engine";
import { stringify } from "csv-stringify/sync";

export type Cell = string | number | undefined;

const CURVE_COLUMNS = [
  "trace",
  "page_size",
  "policy",
  "frames",
  "references",
  "faults",
  "cold_faults",
  "write_backs",
  "fault_rate",
];
const ROWS_A_PIECE = 4096;

interface ExtraColumn {
  name: string;
  value(curve: Curve, at: number): number | undefined;
}

/** Each follows the standard columns if some curve has a value for it. */
const EXTRA_COLUMNS: readonly ExtraColumn[] = [
  { name: "effective_access_ns", value: (curve, at) => curve.costs?.effectiveAccessNs[at] },
  { name: "slowdown", value: (curve, at) => curve.costs?.slowdown[at] },
  { name: "seed", value: (curve) => curve.seed },
  { name: "parameter", value: (curve, at) => curve.variable?.parameter[at] },
  { name: "space_time", value: (curve, at) => curve.variable?.spaceTime[at] },
  { name: "sample_rate", value: (curve) => curve.sampleRate },
];

function extraColumns(curves: readonly Curve[]): ExtraColumn[] {
  return EXTRA_COLUMNS.filter((column) => curves.some((curve) => column.value(curve, 0) !== undefined));
}

function columnNames(extras: readonly ExtraColumn[]): string[] {
  return [...CURVE_COLUMNS, ...extras.map((column) => column.name)];
}

/** A leading apostrophe keeps a name such as `=1+1` from running as a formula in a spreadsheet. */
export function csvLines(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], { escape_formulas: true });
}

/** The text of `curves.csv`, in pieces. */
export function* curvesCsv(curves: readonly Curve[]): Generator<string> {
  const extras = extraColumns(curves);
  yield csvLines([columnNames(extras)]);
  for (const curve of curves) {
    const { trace, pageSize, policy, references, coldFaults, frames, faults, writeBacks } = curve;
    // Only these cells can need quoting, and a curve can have a million rows, so they are quoted once.
    const names = csvLines([[trace, pageSize, policy]]).slice(0, -1);
    for (let from = 0; from < frames.length; from += ROWS_A_PIECE) {
      let piece = "";
      for (let at = from; at < Math.min(from + ROWS_A_PIECE, frames.length); at++) {
        piece += `${names},${frames[at]},${references},${faults[at]},${coldFaults},${writeBacks[at]},${faults[at] / references}`;
        for (const column of extras) piece += `,${column.value(curve, at) ?? ""}`;
        piece += "\n";
      }
      yield piece;
    }
  }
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
