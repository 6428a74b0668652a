import { messageOf } from "@faultcurve/core";
import type { Pass } from "@faultcurve/engine";
import { type Band, type Columns, loadModel, type Model, type Series } from "@faultcurve/models";
import { lengthOf, type Trace } from "@faultcurve/trace";

/** One band of a task, as plain data. */
export interface Order extends Series {
  model: string;
  kernel: Band["kernel"];
}

export type Reply = { columns: Columns } | { failure: string };

function* passOf(model: Model, traces: readonly Trace[], { task, points, kernel }: Order): Pass<Reply> {
  try {
    const result = model.run(traces, { task, points }, kernel);
    return { columns: Symbol.iterator in result ? yield* result : result };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

/** Whichever orders are furthest behind go next, so each block of a streamed trace is read once for all of them. */
export async function runOrders(
  traces: readonly Trace[],
  orders: readonly Order[],
  onProgress: (share: number) => void,
): Promise<Reply[]> {
  const models = await Promise.all(orders.map(({ model }) => loadModel(model)));
  const running = new Set(orders.map((order, at) => ({ at, pass: passOf(models[at], traces, order), time: 0 })));
  const replies: Reply[] = [];
  while (running.size > 0) {
    const earliest = [...running].reduce((least, { time }) => Math.min(least, time), Number.POSITIVE_INFINITY);
    if (traces[0].stream) onProgress(earliest / lengthOf(traces[0]));
    for (const each of running) {
      if (each.time !== earliest) continue;
      const step = each.pass.next();
      if (!step.done) each.time = step.value;
      else {
        replies[each.at] = step.value;
        running.delete(each);
      }
    }
  }
  return replies;
}
