import { choosePolicy } from "@faultcurve/engine";
import { sweep } from "@faultcurve/runner";
import { traceFromPages } from "@faultcurve/trace";
import fc from "fast-check";
import { expect, test } from "vitest";
import { count, workloads } from "../../engine/test/support.ts";
import { seeded } from "../../trace/test/support.ts";
import { tasksFor } from "../src/count.ts";
import { planSweep } from "../src/plan.ts";
import { openPool } from "../src/pool.ts";

test("a sweep equals the plain replay, also at sizes that hold every page", async () => {
  const property = fc.asyncProperty(workloads(), async ({ trace, warmup }) => {
    const { curves } = await sweep(trace, { frames: "1..14", warmup });
    expect(curves.map((curve) => curve.policy)).toEqual(["opt", "lru", "clock", "fifo"]);
    for (const { policy, frames, faults, writeBacks, coldFaults, references } of curves) {
      expect({ faults: [...faults], writeBacks: [...writeBacks] }).toEqual(count(trace, policy, frames, { warmup }));
      expect(coldFaults).toBe(trace.pages - new Set(trace.ids.subarray(0, warmup)).size);
      expect(references).toBe(trace.ids.length - warmup);
    }
  });
  await fc.assert(property, seeded(50));
});

test("a tiny job starts no worker", async () => {
  const trace = traceFromPages([1, 2, 3, 1, 4]);
  const tasks = ["fifo", "clock"].flatMap((name) =>
    tasksFor(planSweep(trace, { choices: [], warmup: 0 }).profile, {
      choice: choosePolicy(name),
      points: Float64Array.of(1, 2, 3),
    }),
  );
  expect(tasks).toHaveLength(2);
  expect((await openPool(trace, tasks, 8)).width).toBe(1);
});

test("with very many pages only the costly policies get a grid, and the user is told", async () => {
  const trace = traceFromPages(Array.from({ length: 200_000 }, (_, time) => time % 100_000));
  const { curves, notes } = await sweep(trace, { policies: ["lru", "opt", "fifo"], workers: 1 });
  expect(curves.map((curve) => curve.frames.length === 100_000)).toEqual([true, true, false]);
  expect(notes).toEqual([expect.stringMatching(/^fifo: .*logarithmic grid; --frames all/)]);
  // On a loop of P pages run twice, OPT hits once a frame; LRU and FIFO never hit until all pages fit.
  expect(curves.map((curve) => curve.faults[curve.frames.indexOf(4096)])).toEqual([200_000, 200_000 - 4096, 200_000]);
});
