import { countOf, formatBytes, formatCount } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { findAnomalies } from "@faultcurve/report";

/** Counts that every curve which fits the first four fields must have. */
export interface Expectation {
  trace: string | undefined;
  pageSize: number | undefined;
  policy: string;
  seed: number | undefined;
  /** The file and line. */
  place: string;
  /** `faults` and `writeBacks` run in step with this. */
  frames: readonly number[];
  faults: readonly number[] | undefined;
  writeBacks: readonly number[] | undefined;
  /** How many steps rise. */
  anomalies: number | undefined;
}

export interface Verdict {
  met: number;
  /** One line each. */
  unmet: string[];
}

function fits({ trace, pageSize, policy, seed }: Expectation, curve: Curve): boolean {
  const agrees = <T>(wanted: T | undefined, actual: T): boolean => wanted === undefined || wanted === actual;
  return (
    policy === curve.policy &&
    agrees(trace, curve.trace) &&
    agrees(pageSize, curve.pageSize) &&
    agrees(seed, curve.seed)
  );
}

/** For each count, what is wrong with it, or undefined. */
function differences(expected: Expectation, curve: Curve): (string | undefined)[] {
  const compare = (actual: number, wanted: number, noun: string, where = ""): string | undefined =>
    actual === wanted ? undefined : `has ${countOf(actual, noun)}${where}, not the expected ${formatCount(wanted)}`;
  const column = (wanted: readonly number[] | undefined, actual: Float64Array, noun: string): (string | undefined)[] =>
    (wanted ?? []).map((count, index) => {
      const where = ` in ${countOf(expected.frames[index], "frame")}`;
      const at = curve.frames.indexOf(expected.frames[index]);
      return at < 0 ? `was not run${where}` : compare(actual[at], count, noun, where);
    });
  const { faults, writeBacks, anomalies } = expected;
  return [
    ...column(faults, curve.faults, "fault"),
    ...column(writeBacks, curve.writeBacks, "write-back"),
    ...(anomalies === undefined ? [] : [compare(findAnomalies(curve).length, anomalies, "rising step")]),
  ];
}

export function checkExpectations(expectations: readonly Expectation[], curves: readonly Curve[]): Verdict {
  const verdict: Verdict = { met: 0, unmet: [] };
  for (const expected of expectations) {
    const fitting = curves.filter((curve) => fits(expected, curve));
    if (fitting.length === 0) verdict.unmet.push(`${expected.place}: there is no such curve to check`);
    for (const curve of fitting) {
      const pageSize = curve.pageSize === undefined ? "" : ` at ${formatBytes(curve.pageSize)}`;
      const seed = curve.seed === undefined ? "" : ` with seed ${curve.seed}`;
      for (const difference of differences(expected, curve)) {
        if (difference === undefined) verdict.met++;
        else verdict.unmet.push(`${expected.place}: ${curve.policy}${seed} on ${curve.trace}${pageSize} ${difference}`);
      }
    }
  }
  return verdict;
}
