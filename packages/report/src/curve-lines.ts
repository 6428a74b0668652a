import type { Curve } from "@faultcurve/engine";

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
/** Small enough to be garbage before a collection has to copy it. */
export const ROWS_A_PIECE = 512;

export interface ExtraColumn {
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

export function extraColumns(curves: readonly Curve[]): ExtraColumn[] {
  return EXTRA_COLUMNS.filter((column) => curves.some((curve) => column.value(curve, 0) !== undefined));
}

export function columnNames(extras: readonly ExtraColumn[]): string[] {
  return [...CURVE_COLUMNS, ...extras.map((column) => column.name)];
}

/** The text of `curves.csv`, in pieces. `namesOf` gives a curve's first three cells as CSV, once for all its rows. */
export function* curveLines(curves: readonly Curve[], namesOf: (curve: Curve) => string): Generator<string> {
  const extras = extraColumns(curves);
  yield `${columnNames(extras).join(",")}\n`;
  for (const curve of curves) {
    const { references, coldFaults, frames, faults, writeBacks } = curve;
    const start = `${namesOf(curve)},`;
    // Long curves are mostly flat, and writing out a fraction is slow, so equal counts share their text.
    let counts = "";
    for (let from = 0; from < frames.length; from += ROWS_A_PIECE) {
      let piece = "";
      for (let at = from; at < Math.min(from + ROWS_A_PIECE, frames.length); at++) {
        if (at === 0 || faults[at] !== faults[at - 1] || writeBacks[at] !== writeBacks[at - 1]) {
          counts = `,${references},${faults[at]},${coldFaults},${writeBacks[at]},${faults[at] / references}`;
        }
        piece += start + frames[at] + counts;
        for (const column of extras) piece += `,${column.value(curve, at) ?? ""}`;
        piece += "\n";
      }
      yield piece;
    }
  }
}
