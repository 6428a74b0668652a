import { totalCost } from "@faultcurve/engine";
import type { Columns } from "@faultcurve/models";
import type { Trace } from "@faultcurve/trace";
import { type Order, runOrder } from "./order.ts";
import { shareTraces } from "./sharing.ts";

/** About what it costs to start workers and compile the kernels again in each. */
const WORTH_A_POOL = 4e8;

interface Pool {
  /** How many orders to keep running. */
  width: number;
  run(order: Order): Promise<Columns>;
  close(): Promise<void>;
}

/** Starts workers over one shared copy of the traces, or none if the bands are too few or too small to repay it. */
export async function openPool(
  traces: readonly Trace[],
  bands: readonly { cost: number }[],
  workers: number,
): Promise<Pool> {
  const width = totalCost(bands) < WORTH_A_POOL ? 1 : Math.min(workers, bands.length);
  if (width <= 1) return { width: 1, run: (order) => runOrder(traces, order), close: async () => {} };
  const { Piscina } = await import("piscina");
  // The build puts the worker beside every chunk.
  const filename = new URL("./worker.js", import.meta.url).href;
  const piscina = new Piscina({ filename, minThreads: width, maxThreads: width, workerData: shareTraces(traces) });
  return { width, run: (order) => piscina.run(order), close: () => piscina.destroy() };
}
