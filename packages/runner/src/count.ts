import { type AnyChoice, countsAt, isVariable, lru, type Profile, totalCost } from "@faultcurve/engine";
import { messageOf, requireMemory } from "@faultcurve/trace";
import { bandsFor, type Failures, type Request } from "./plan.ts";
import { openPool } from "./pool.ts";
import type { PointCounts, Task } from "./task.ts";

export interface CountOptions {
  workers: number;
  /** Gets each point once, unless its policy fails. An error from it ends the run. */
  onPiece(choice: AnyChoice, points: Float64Array, counts: PointCounts): void | Promise<void>;
  onProgress?(share: number): void;
}

export function tasksFor(profile: Profile, request: Request): Task[] {
  return bandsFor(profile, request).map(({ from, to, ...band }) => ({
    ...band,
    choice: request.choice,
    points: request.points.slice(from, to),
    warmup: profile.warmup,
  }));
}

/** Runs the costliest tasks first, so that small ones even out the end. A policy that fails loses only its own tasks. */
async function runTasks(profile: Profile, tasks: readonly Task[], options: CountOptions): Promise<Failures> {
  const queue = tasks.toSorted((a, b) => a.cost - b.cost);
  const total = totalCost(tasks);
  const failures: Failures = new Map();
  const pool = await openPool(profile.trace, tasks, options.workers);
  const attempt = async (task: Task): Promise<PointCounts | undefined> => {
    try {
      requireMemory(task.bytes, "this policy", "use fewer --workers or a part of the trace");
      return await pool.run(task);
    } catch (error) {
      if (!failures.has(task.choice)) failures.set(task.choice, messageOf(error));
      return undefined;
    }
  };
  let done = 0;
  const drain = async (): Promise<void> => {
    for (let task = queue.pop(); task; task = queue.pop()) {
      const counts = failures.has(task.choice) ? undefined : await attempt(task);
      if (counts) await options.onPiece(task.choice, task.points, counts);
      done += task.cost;
      options.onProgress?.(Math.min(1, done / total));
    }
  };
  try {
    await Promise.all(Array.from({ length: pool.width }, drain));
  } finally {
    queue.length = 0;
    await pool.close();
  }
  return failures;
}

export async function countPoints(
  profile: Profile,
  requests: readonly Request[],
  options: CountOptions,
): Promise<Failures> {
  for (const { choice, points } of requests) {
    if (isVariable(choice)) continue;
    // Where every page fits, each policy counts as LRU does.
    const known = choice.policy === lru ? points : points.filter((frames) => frames >= profile.trace.pages);
    if (known.length > 0) await options.onPiece(choice, known, countsAt(profile.lru, known));
  }
  const tasks = requests.flatMap((request) => tasksFor(profile, request));
  return runTasks(profile, tasks, options);
}
