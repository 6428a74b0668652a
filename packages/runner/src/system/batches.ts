import { InputError, messageOf } from "@faultcurve/core";
import { totalCost } from "@faultcurve/engine";
import { startWorkers, widthFor } from "../pool.ts";
import type { ModelOptions } from "./fields.ts";

/** Rough nanoseconds for one reference in any of these models. */
export const REFERENCE_COST = 25;

export interface Costed<Task> {
  task: Task;
  cost: number;
}

/** A function that `worker.ts` exports under `name`. */
export interface Routine<Task, Result> {
  name: string;
  run(task: Task): Result;
}

/**
 * Runs all the tasks of all the batches in one pool, the costliest first. A batch gives the results of its tasks in
 * order, or the error of one that failed; the other batches are not lost.
 */
export async function runBatches<Task, Result>(
  routine: Routine<Task, Result>,
  batches: readonly (readonly Costed<Task>[])[],
  { workers, onProgress }: Pick<ModelOptions, "onProgress"> & { workers: number },
): Promise<(Result[] | InputError)[]> {
  const results = batches.map((): Result[] => []);
  const failures = new Map<number, InputError>();
  const queue = batches
    .flatMap((tasks, batch) => tasks.map((task, place) => ({ ...task, batch, place })))
    .sort((a, b) => a.cost - b.cost);
  const total = totalCost(queue);
  const width = widthFor(queue, workers);
  const pool = width > 1 ? await startWorkers(width) : undefined;
  let done = 0;

  async function drain(): Promise<void> {
    for (let next = queue.pop(); next; next = queue.pop()) {
      const { task, batch, place, cost } = next;
      try {
        if (failures.has(batch)) continue;
        results[batch][place] = pool ? await pool.run(task, { name: routine.name }) : routine.run(task);
      } catch (error) {
        failures.set(batch, new InputError(messageOf(error)));
      } finally {
        done += cost;
        onProgress?.(Math.min(1, done / total));
      }
    }
  }

  try {
    await Promise.all(Array.from({ length: width }, drain));
  } finally {
    await pool?.destroy();
  }
  return results.map((list, batch) => failures.get(batch) ?? list);
}
