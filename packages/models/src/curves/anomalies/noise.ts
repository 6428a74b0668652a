/** With fewer runs, their spread says too little. */
export const LEAST_SEEDS = 5;
/** The chance that noise is called an anomaly anywhere on one curve. */
const FALSE_ALARM = 0.01;
/** Counts are whole, so a few runs can agree by luck and show no spread at all. */
const LEAST_VARIANCE = 0.25;

/** The chance that Student's t with so many whole degrees of freedom exceeds `t`, from its finite series. */
export function studentTail(t: number, freedom: number): number {
  const angle = Math.atan(t / Math.sqrt(freedom));
  const odd = freedom % 2;
  let sum = 0;
  let term = odd ? Math.cos(angle) : 1;
  for (let power = odd; power <= freedom - 2; power += 2) {
    sum += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  const within = odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
  return (1 - within) / 2;
}

function moments(runs: readonly number[]): { mean: number; variance: number } {
  const mean = runs.reduce((sum, count) => sum + count) / runs.length;
  const variance = runs.reduce((sum, count) => sum + (count - mean) ** 2, 0) / (runs.length - 1);
  return { mean, variance: Math.max(variance, LEAST_VARIANCE) };
}

/**
 * Whether the runs `after` fault more than the runs `before` by more than chance explains, given that so many
 * `comparisons` are made: a one-sided Welch test at the fewest degrees of freedom, with Bonferroni's correction.
 */
export function risesBeyondNoise(before: readonly number[], after: readonly number[], comparisons: number): boolean {
  const [a, b] = [moments(before), moments(after)];
  const t = (b.mean - a.mean) / Math.sqrt((a.variance + b.variance) / before.length);
  return studentTail(t, before.length - 1) * comparisons < FALSE_ALARM;
}
