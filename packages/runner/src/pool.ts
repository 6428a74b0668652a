import { totalCost } from "@faultcurve/engine";
import type { References } from "@faultcurve/trace";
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

/** Starts workers over one shared copy of the trace, or none if the tasks are too few or too small to repay it. */
export async function openPool(trace: References, tasks: readonly Task[], workers: number): Promise<Pool> {
  const width = totalCost(tasks) < WORTH_A_POOL ? 1 : Math.min(workers, tasks.length);
  if (width <= 1) return { width: 1, run: async (task) => runTask(trace, task), close: async () => {} };
  const { Piscina } = await import("piscina");
  const { ids, flags, pages } = trace;
  const piscina = new Piscina({
    // The build puts the worker beside every chunk.
    filename: new URL("./worker.js", import.meta.url).href,
    minThreads: width,
    maxThreads: width,
    workerData: { ids, flags, pages } satisfies References,
  });
  return { width, run: (task) => piscina.run(toMessage(task)), close: () => piscina.destroy() };
}
