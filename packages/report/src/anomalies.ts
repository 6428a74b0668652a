import type { Curve } from "@faultcurve/engine";

/** Belady's anomaly: more memory, and more faults. */
export interface Anomaly {
  frames: number;
  faults: number;
  nextFrames: number;
  nextFaults: number;
}

/** Every step between neighbouring sizes of the curve at which faults rise. */
export function findAnomalies({ frames, faults }: Curve): Anomaly[] {
  const anomalies: Anomaly[] = [];
  for (let at = 0; at + 1 < frames.length; at++) {
    if (faults[at + 1] <= faults[at]) continue;
    anomalies.push({ frames: frames[at], faults: faults[at], nextFrames: frames[at + 1], nextFaults: faults[at + 1] });
  }
  return anomalies;
}

/** The one that adds the most faults; the first of equals. */
export function worstAnomaly(anomalies: readonly Anomaly[]): Anomaly | undefined {
  const rise = (anomaly: Anomaly): number => anomaly.nextFaults - anomaly.faults;
  return anomalies.reduce<Anomaly | undefined>(
    (worst, anomaly) => (worst && rise(worst) >= rise(anomaly) ? worst : anomaly),
    undefined,
  );
}

export function hasGaps({ frames }: Curve): boolean {
  return frames[frames.length - 1] - frames[0] >= frames.length;
}
