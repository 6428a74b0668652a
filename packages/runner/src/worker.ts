import { workerData } from "node:worker_threads";
import type { Counts } from "@faultcurve/engine";
import type { References } from "@faultcurve/trace";
import { fromMessage, runTask, type TaskMessage } from "./task.ts";

const trace: References = workerData;

export default function work(message: TaskMessage): Counts {
  return runTask(trace, fromMessage(message));
}
