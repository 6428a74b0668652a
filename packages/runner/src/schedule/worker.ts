import { workerData } from "node:worker_threads";
import type { Columns } from "@faultcurve/models";
import { type Order, runOrder } from "./order.ts";
import { receiveTraces } from "./sharing.ts";

const traces = receiveTraces(workerData);

export default function work(order: Order): Promise<Columns> {
  return runOrder(traces, order);
}
