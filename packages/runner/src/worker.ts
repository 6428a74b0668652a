import { workerData } from "node:worker_threads";
import type { References } from "@faultcurve/trace";
import { fromPortable } from "./portable.ts";
import { type PointCounts, runTask, type TaskMessage } from "./task.ts";

export { runCostTask, runSystemTask } from "./system/task.ts";

const trace: References = workerData;

export default function work(message: TaskMessage): PointCounts {
  return runTask(trace, { ...message, choice: fromPortable(message.choice) });
}
