import type { Curve } from "@faultcurve/engine";
import { countOf, formatCount } from "@faultcurve/trace";
import { type Anomaly, findAnomalies, hasGaps, worstAnomaly } from "./anomalies.ts";
import { type Panel, panelsOf } from "./panels.ts";
import { textTable } from "./text-table.ts";

const MOST_ROWS = 16;

function isPowerOfTwo(frames: number): boolean {
  return Number.isInteger(Math.log2(frames));
}

/** All the sizes if they are few, else the powers of two, else an even spread; always the first and the last. */
function sizesToShow(curves: readonly Curve[]): number[] {
  const sparsest = curves.reduce((least, curve) => (curve.frames.length < least.frames.length ? curve : least));
  const all = sparsest.frames;
  if (all.length <= MOST_ROWS) return [...all];
  const powers = all.filter(isPowerOfTwo);
  const candidates = powers.length >= 5 ? powers : all;
  const stride = Math.ceil(candidates.length / MOST_ROWS);
  return [...new Set([all[0], ...candidates.filter((_, at) => at % stride === 0), all[all.length - 1]])];
}

function faultTable({ title, curves }: Panel): string {
  const cell = (curve: Curve, frames: number): string => {
    const at = curve.frames.indexOf(frames);
    return at < 0 ? "" : formatCount(curve.faults[at]);
  };
  const rows = sizesToShow(curves).map((frames) => [
    formatCount(frames),
    ...curves.map((curve) => cell(curve, frames)),
  ]);
  return `Faults of ${title}\n${textTable([["frames", ...curves.map((curve) => curve.policy)], ...rows])}`;
}

export function describeAnomaly({ frames, faults, nextFrames, nextFaults }: Anomaly): string {
  const percent = faults === 0 ? "" : ` (+${Number((100 * (nextFaults / faults - 1)).toPrecision(2))}%)`;
  const smaller = `${countOf(faults, "fault")} in ${countOf(frames, "frame")}`;
  return `${smaller}, ${formatCount(nextFaults)} in ${formatCount(nextFrames)}${percent}`;
}

function anomalyLines({ curves }: Panel): string[] {
  const compared = curves.filter((curve) => curve.frames.length > 1);
  if (compared.length === 0) return [];
  const rows = compared.map((curve) => {
    const anomalies = findAnomalies(curve);
    const worst = worstAnomaly(anomalies);
    const found = worst ? `${countOf(anomalies.length, "step")}; worst: ${describeAnomaly(worst)}` : "none";
    return [`  ${curve.policy}`, hasGaps(curve) ? `${found}; sizes between those run were not compared` : found];
  });
  return [`Belady's anomaly (more frames, more faults)\n${textTable(rows, 2)}`];
}

/** A short table of each trace and its anomalies, for the terminal. */
export function summarise(curves: readonly Curve[]): string {
  return panelsOf(curves)
    .flatMap((panel) => [faultTable(panel), ...anomalyLines(panel)])
    .join("\n\n");
}
