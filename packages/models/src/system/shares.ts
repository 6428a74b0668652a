import { countOf, formatCount, optionError } from "@faultcurve/core";

export function requireFrames(frames: number, processes: number, minimum: number): void {
  if (frames >= processes * minimum) return;
  const who = processes === 1 ? "1 process needs" : `${formatCount(processes)} processes need`;
  const need = `${who} at least ${countOf(processes * minimum, "frame")}, a minimum of ${formatCount(minimum)} each`;
  throw optionError("frames", `too few frames: ${need}, and there are ${formatCount(frames)}`);
}

/**
 * Each weight's part of the frames, rounded down and raised to the minimum. If that takes more frames than there are,
 * those raised keep the minimum and the others divide the rest.
 */
export function divideFrames(frames: number, weights: readonly number[], minimum: number): number[] {
  requireFrames(frames, weights.length, minimum);
  let dividing = weights;
  for (;;) {
    const rest = BigInt(frames - (weights.length - dividing.length) * minimum);
    const total = dividing.reduce((sum, weight) => sum + BigInt(weight), 0n);
    const partOf = (weight: number): number => Number((BigInt(weight) * rest) / total);
    const shares = weights.map((weight) => Math.max(minimum, partOf(weight)));
    if (shares.reduce((sum, share) => sum + share) <= frames) return shares;
    dividing = dividing.filter((weight) => partOf(weight) >= minimum);
  }
}
