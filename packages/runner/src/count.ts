import { messageOf } from "@faultcurve/core";
import { type AnyChoice, countsAt, isVariable, type Profile, totalCost } from "@faultcurve/engine";
import { requireMemory } from "@faultcurve/trace";
import { bandsFor, type Failures, type Request, type SweepProfile, sizesToSimulate } from "./plan.ts";
import { openPool } from "./pool.ts";
import { type Miniature, miniatureOf } from "./sampling.ts";
import type { PointCounts, Task } from "./task.ts";

export interface CountOptions {
  workers: number;
  /** Gets each point once, unless its policy fails. An error from it ends the run. */
  onPiece(choice: AnyChoice, points: Float64Array, counts: PointCounts): void | Promise<void>;
  onProgress?(share: number): void;
}

/** A task with the request that it serves. They differ only if the trace is sampled. */
interface Job extends Task {
  request: Request;
  enlarge: Miniature["enlarge"];
}

export function tasksFor(profile: SweepProfile, whole: Request): Job[] {
  return bandsFor(profile, whole).map(({ from, to, ...band }) => {
    const request = { choice: whole.choice, points: whole.points.slice(from, to) };
    const { choice, points, enlarge } = miniatureOf(profile.scale, request.choice, request.points);
    return { ...band, choice, points, warmup: profile.warmup, request, enlarge };
  });
}

/** The last points of a request, which its bands leave out. */
function pointsWithoutTask(profile: SweepProfile, { choice, points }: Request): Float64Array {
  if (isVariable(choice)) return points.subarray(0, 0);
  const miniature = miniatureOf(profile.scale, choice, points);
  return points.slice(miniature.firstOf(sizesToSimulate(profile, choice, miniature.points)));
}

/** Where every page fits, each policy counts as LRU, and has only the cold faults. */
function countsWithoutTask({ lru, coldFaults }: Profile, sizes: Float64Array): PointCounts {
  if (lru) return countsAt(lru, sizes);
  return { faults: new Float64Array(sizes.length).fill(coldFaults), writeBacks: new Float64Array(sizes.length) };
}

/** Runs the costliest tasks first, so that small ones even out the end. A policy that fails loses only its own tasks. */
async function runTasks(profile: Profile, tasks: readonly Job[], options: CountOptions): Promise<Failures> {
  const queue = tasks.toSorted((a, b) => a.cost - b.cost);
  const total = totalCost(tasks);
  const failures: Failures = new Map();
  const pool = await openPool(profile.trace, tasks, options.workers);
  const attempt = async (task: Job): Promise<PointCounts | undefined> => {
    try {
      requireMemory(task.bytes, "this policy", "use fewer --workers or a part of the trace");
      return task.enlarge(await pool.run(task));
    } catch (error) {
      if (!failures.has(task.request.choice)) failures.set(task.request.choice, messageOf(error));
      return undefined;
    }
  };
  let done = 0;
  const drain = async (): Promise<void> => {
    for (let task = queue.pop(); task; task = queue.pop()) {
      const { choice, points } = task.request;
      const counts = failures.has(choice) ? undefined : await attempt(task);
      if (counts) await options.onPiece(choice, points, counts);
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
  profile: SweepProfile,
  requests: readonly Request[],
  options: CountOptions,
): Promise<Failures> {
  for (const request of requests) {
    const known = pointsWithoutTask(profile, request);
    if (known.length === 0) continue;
    const { points, enlarge } = miniatureOf(profile.scale, request.choice, known);
    await options.onPiece(request.choice, known, enlarge(countsWithoutTask(profile, points)));
  }
  const tasks = requests.flatMap((request) => tasksFor(profile, request));
  return runTasks(profile, tasks, options);
}
