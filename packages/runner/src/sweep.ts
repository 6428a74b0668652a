import { type Choice, type Curve, profileTrace, totalCost } from "@faultcurve/engine";
import { countOf, formatCount, InputError, messageOf, requireMemory, type Trace, UsageError } from "@faultcurve/trace";
import { type Job, planJob } from "./jobs.ts";
import { openPool } from "./pool.ts";
import { checkOptions, type SweepOptions } from "./settings.ts";

export interface SweepResult {
  /** In the order of the policies. One that failed has no curve. */
  curves: Curve[];
  failures: { policy: string; message: string }[];
  /** What the user should know, such as that a policy got a grid instead of every size. */
  notes: string[];
}

type Failures = Map<Choice, string>;

/** Runs the costliest tasks first, so that small ones even out the end. A policy that fails loses only its own curve. */
async function runJobs(
  trace: Trace,
  jobs: Job[],
  workers: number,
  failures: Failures,
  options: SweepOptions,
): Promise<void> {
  const queue = jobs
    .flatMap((job) => job.tasks.map((task) => ({ job, task })))
    .sort((a, b) => a.task.cost - b.task.cost);
  const tasks = queue.map(({ task }) => task);
  const total = totalCost(tasks);
  const pool = await openPool(trace, tasks, workers);
  let done = 0;
  const drain = async (): Promise<void> => {
    for (let next = queue.pop(); next; next = queue.pop()) {
      const { job, task } = next;
      if (!failures.has(job.choice)) {
        try {
          requireMemory(task.bytes, "this policy", "use fewer --workers or a part of the trace");
          const counts = await pool.run(task);
          job.counts.faults.set(counts.faults, task.offset);
          job.counts.writeBacks.set(counts.writeBacks, task.offset);
        } catch (error) {
          failures.set(job.choice, messageOf(error));
        }
      }
      done += task.cost;
      options.onProgress?.(Math.min(1, done / total));
    }
  };
  try {
    await Promise.all(Array.from({ length: pool.width }, drain));
  } finally {
    await pool.close();
  }
}

function gridNote({ choice, frames }: Job, pages: number): string {
  const taken = `took ${formatCount(frames.length)} on a logarithmic grid`;
  return `${choice.label}: all ${formatCount(pages)} sizes would take minutes, so ${taken}; --frames all asks for every one`;
}

/** Counts the faults and write-backs of each policy at each size. */
export async function sweep(trace: Trace, options: SweepOptions = {}): Promise<SweepResult> {
  const { choices, frames, warmup, workers } = await checkOptions(options);
  if (warmup >= trace.ids.length) {
    throw new InputError(
      `${trace.name}: the warm-up leaves none of its ${countOf(trace.ids.length, "reference")} to count`,
    );
  }
  options.onProgress?.(0);
  const profile = profileTrace(trace, warmup);
  const failures: Failures = new Map();
  const jobs = choices.flatMap((choice) => {
    try {
      return planJob(profile, choice, frames);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      failures.set(choice, messageOf(error));
      return [];
    }
  });
  await runJobs(trace, jobs, workers, failures, options);
  const finished = jobs.filter((job) => !failures.has(job.choice));
  return {
    curves: finished.map((job) => ({
      trace: trace.name,
      pageSize: trace.pageSize,
      policy: job.choice.label,
      references: trace.ids.length - warmup,
      coldFaults: profile.lru.faults[trace.pages],
      frames: job.frames,
      ...job.counts,
    })),
    failures: [...failures].map(([choice, message]) => ({ policy: choice.label, message })),
    notes: finished.filter((job) => job.thinned).map((job) => gridNote(job, trace.pages)),
  };
}
