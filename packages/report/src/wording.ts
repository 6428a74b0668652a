import { countOf, formatCount } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { LEAST_SEEDS } from "./anomalies/noise.ts";
import { type Anomaly, extraFaults, hasGaps, risesOf, worstAnomaly } from "./anomalies/rises.ts";
import type { Series } from "./series.ts";

/** A count, or a mean of counts. */
export const formatMean = (count: number): string => formatCount(Number(count.toFixed(1)));

/** Two or more significant digits, and never an exponent. */
export function formatPercent(share: number, digits = 2): string {
  const percent = 100 * share;
  if (percent === 0) return "0%";
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(percent))));
  return `${percent
    .toFixed(Math.min(20, decimals))
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "")}%`;
}

/** Empty where the smaller memory has no faults, as it can after a warm-up. */
export function formatRise(anomaly: Anomaly): string {
  return anomaly.faults === 0 ? "" : `+${formatPercent(extraFaults(anomaly) / anomaly.faults)}`;
}

export function describeAnomaly(anomaly: Anomaly): string {
  const { frames, faults, nextFrames, nextFaults } = anomaly;
  const smaller = `${countOf(Number(faults.toFixed(1)), "fault")} in ${countOf(frames, "frame")}`;
  const rise = [`+${formatMean(extraFaults(anomaly))}`, formatRise(anomaly)].filter(Boolean).join(", ");
  return `${smaller}, ${formatMean(nextFaults)} in ${formatCount(nextFrames)}${nextFaults > faults ? ` (${rise})` : ""}`;
}

/** Short enough for one line of a column's title. */
export function headline(anomaly: Anomaly): string {
  const extra = extraFaults(anomaly);
  if (extra <= 0) return describeAnomaly(anomaly);
  const percent = formatRise(anomaly) && ` (${formatRise(anomaly)})`;
  const sizes = `from ${formatCount(anomaly.frames)} to ${countOf(anomaly.nextFrames, "frame")}`;
  return `+${countOf(Number(extra.toFixed(1)), "fault")}${percent} ${sizes}`;
}

export function describeSample({ sampleRate }: Curve): string {
  return sampleRate === undefined ? "" : `approximate, from ${formatPercent(sampleRate, 3)} of the pages`;
}

function describeRises(series: Series): string {
  const rises = risesOf(series);
  const anomalies = rises.filter((rise) => rise.verdict === "anomaly");
  const worst = worstAnomaly(anomalies);
  const found = worst ? `${countOf(anomalies.length, "step")}; worst: ${describeAnomaly(worst)}` : "none";
  const others = countOf(rises.length - anomalies.length, worst ? "other rise" : "rise");
  if (series[0].seed === undefined || rises.length === anomalies.length) return found;
  if (series.length >= LEAST_SEEDS) return `${found}; ${others} within the noise of ${series.length} seeds`;
  return `${others} that may be noise; --seeds ${LEAST_SEEDS} or more can tell`;
}

/** What is known of a series's anomalies, in one line. */
export function describeFinding(series: Series): string {
  const [curve] = series;
  if (curve.variable) return "not judged: it has no fixed size";
  if (curve.sampleRate !== undefined) return "not judged: the counts are estimates from a sample";
  if (curve.frames.length < 2) return "not judged: only one size was run";
  return describeRises(series) + (hasGaps(curve) ? "; anomalies between the sizes run are not ruled out" : "");
}
