import { type Band, type Columns, loadModel, type Series } from "@faultcurve/models";
import type { Trace } from "@faultcurve/trace";

/** One band of a task, as plain data. */
export interface Order extends Series {
  model: string;
  kernel: Band["kernel"];
}

export async function runOrder(traces: readonly Trace[], { model, kernel, ...series }: Order): Promise<Columns> {
  return (await loadModel(model)).run(traces, series, kernel);
}
