import { messageOf, type Signal } from "@faultcurve/core";
import { asPass, type Pass } from "@faultcurve/engine";
import { type Band, type Columns, loadModel, type Model, type Series } from "@faultcurve/models";
import { lengthOf, type Trace } from "@faultcurve/trace";
import { stepper } from "./pace.ts";

/** One band of a task, as plain data. */
export interface Order extends Series {
  model: string;
  kernel: Band["kernel"];
}

export type Reply = { columns: Columns } | { failure: string };

function* passOf(model: Model, traces: readonly Trace[], { task, points, kernel }: Order): Pass<Reply> {
  try {
    return { columns: yield* asPass(model.run(traces, { task, points }, kernel)) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

/** Whichever orders are furthest behind go next, so each block of a streamed trace is read once for all of them. */
export async function runOrders(
  traces: readonly Trace[],
  orders: readonly Order[],
  onProgress: (share: number) => void,
  signal?: Signal,
): Promise<Reply[]> {
  const models = await Promise.all(orders.map(({ model }) => loadModel(model)));
  const passes = orders.map((order, at) => passOf(models[at], traces, order));
  const running = new Set(passes.map((pass, at) => ({ at, next: stepper(pass, signal), time: 0 })));
  const replies: Reply[] = [];
  try {
    while (running.size > 0) {
      const earliest = [...running].reduce((least, { time }) => Math.min(least, time), Number.POSITIVE_INFINITY);
      if (traces[0].stream) onProgress(earliest / lengthOf(traces[0]));
      for (const each of running) {
        if (each.time !== earliest) continue;
        const step = await each.next();
        if (!step.done) each.time = step.value;
        else {
          replies[each.at] = step.value;
          running.delete(each);
        }
      }
    }
  } finally {
    // A pass that is cut short gives back what it has borrowed.
    for (const { at } of running) passes[at].return({ failure: "cancelled" });
  }
  return replies;
}
