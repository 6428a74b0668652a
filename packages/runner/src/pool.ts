import { totalCost } from "@faultcurve/engine";
import type { References } from "@faultcurve/trace";
import type { Piscina } from "piscina";
import { toPortable } from "./portable.ts";
import { type PointCounts, runTask, type Task, type TaskMessage } from "./task.ts";

/** About what it costs to start workers and compile the kernels again in each. */
const WORTH_A_POOL = 4e8;

interface Pool {
  /** How many tasks to keep running. */
  width: number;
  run(task: Task): Promise<PointCounts>;
  close(): Promise<void>;
}

function toMessage({ choice, kernel, points, warmup }: Task): TaskMessage {
  return { choice: toPortable(choice), kernel, points, warmup };
}

/** How many threads the tasks would repay. */
export function widthFor(tasks: readonly { cost: number }[], workers: number): number {
  return totalCost(tasks) < WORTH_A_POOL ? 1 : Math.min(workers, tasks.length);
}

/** Their tasks are the exports of `worker.ts`. */
export async function startWorkers(width: number, workerData?: References): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  // The build puts the worker beside every chunk.
  const filename = new URL("./worker.js", import.meta.url).href;
  return new Piscina({ filename, minThreads: width, maxThreads: width, workerData });
}

/** Starts workers over one shared copy of the trace, or none if the tasks are too few or too small to repay it. */
export async function openPool(trace: References, tasks: readonly Task[], workers: number): Promise<Pool> {
  const width = widthFor(tasks, workers);
  if (width <= 1) return { width: 1, run: async (task) => runTask(trace, task), close: async () => {} };
  const { ids, flags, pages } = trace;
  const piscina = await startWorkers(width, { ids, flags, pages });
  return { width, run: (task) => piscina.run(toMessage(task)), close: () => piscina.destroy() };
}
