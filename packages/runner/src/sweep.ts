import { type Given, list, optionError, parseOptions, pick, text } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { curvesModel, SWEEP_OPTIONS } from "@faultcurve/models";
import { type Trace, WORKERS } from "@faultcurve/trace";
import { prepare } from "./experiment.ts";
import { curvesIn } from "./results.ts";
import { FOLDER_OPTIONS } from "./run-experiment.ts";
import { complete } from "./schedule/complete.ts";
import { Run } from "./schedule/run.ts";
import { runShard, SHARD } from "./schedule/shards.ts";

const OPTIONS = {
  ...SWEEP_OPTIONS,
  // Each item is one policy, since a path may hold a comma.
  policies: list(
    text("Such as clock:load-bit=0, aging:bits=4/8 or ./mine.ts").map((label) => [label]),
    { commasWithin: true },
  ),
  folder: text("Where a relative path to a policy's file starts").with({ usual: "the working folder" }),
  workers: WORKERS,
  store: FOLDER_OPTIONS.store.with({ usual: "nowhere" }),
  shard: SHARD,
};

/** The flags of `faultcurve sweep` by these names, with `policies` for `--policy`. */
export interface SweepOptions extends Given<typeof OPTIONS> {
  /** Called with the share of the work done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface SweepResult {
  /** In the order of the policies. One that failed has no curve. */
  curves: Curve[];
  failures: { policy: string; message: string }[];
  /** What the user should know, such as that a policy got a grid instead of every size. */
  notes: string[];
}

/** Counts the faults and write-backs of each policy at each size. A `shard` only fills the `store`, and has no curves. */
export async function sweep(trace: Trace, options: SweepOptions = {}): Promise<SweepResult> {
  const { folder, workers, store, shard, ...values } = parseOptions(OPTIONS, pick(OPTIONS, options));
  if (shard && store === undefined) throw optionError("shard", "needs a store to keep its work in");
  const source = { name: trace.name, content: { trace }, reading: {}, pageSizes: [] };
  const experiment = await prepare({ sources: [source], jobs: [{ model: curvesModel.name, values }], folder });
  const notes: string[] = [];
  const onProgress = (_label: string, share: number): void => options.onProgress?.(share);
  const run = new Run(experiment, { store, workers, onNote: (line) => notes.push(line), onProgress });
  const curves = shard ? await runShard(run, shard).then(() => []) : curvesIn(await complete(run));
  const failures = [...run.failures.values()].map(({ unit, error }) => {
    if (!unit) throw error;
    return { policy: unit.label, message: unit.cause };
  });
  return { curves, failures, notes };
}
