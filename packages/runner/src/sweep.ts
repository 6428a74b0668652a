import { type AnyChoice, type Curve, emptyCounts, isVariable } from "@faultcurve/engine";
import type { Trace } from "@faultcurve/trace";
import { countPoints } from "./count.ts";
import { toCurve } from "./curves.ts";
import { planSweep, type Request } from "./plan.ts";
import { checkOptions, type SweepOptions } from "./settings.ts";
import type { PointCounts } from "./task.ts";

export interface SweepResult {
  /** In the order of the policies. One that failed has no curve. */
  curves: Curve[];
  failures: { policy: string; message: string }[];
  /** What the user should know, such as that a policy got a grid instead of every size. */
  notes: string[];
}

function roomFor({ choice, points: { length } }: Request): PointCounts {
  return { ...emptyCounts(length), spaceTime: isVariable(choice) ? new Float64Array(length) : undefined };
}

/** Counts the faults and write-backs of each policy at each size. */
export async function sweep(trace: Trace, options: SweepOptions = {}): Promise<SweepResult> {
  const settings = await checkOptions(options);
  const { onProgress } = options;
  onProgress?.(0);
  const { profile, heading, plans, failures } = planSweep(trace, settings);
  const jobs = plans.map((plan) => ({ ...plan, counts: roomFor(plan) }));
  const onPiece = (choice: AnyChoice, piece: Float64Array, counted: PointCounts): void => {
    const [{ points, counts }] = jobs.filter((job) => job.choice === choice);
    const offset = points.indexOf(piece[0]);
    counts.faults.set(counted.faults, offset);
    counts.writeBacks.set(counted.writeBacks, offset);
    if (counted.spaceTime) counts.spaceTime?.set(counted.spaceTime, offset);
  };
  const late = await countPoints(profile, plans, { workers: settings.workers, onPiece, onProgress });
  // By label, since a mean over only the seeds that happened not to fail would mislead.
  const messages = new Map([...failures, ...late].map(([choice, message]) => [choice.label, message]));
  const finished = jobs.filter((job) => !messages.has(job.choice.label));
  return {
    curves: finished.map((job) => toCurve(heading, job, job.counts)),
    failures: [...messages].map(([policy, message]) => ({ policy, message })),
    notes: [...new Set(finished.flatMap((job) => job.note ?? []))],
  };
}
