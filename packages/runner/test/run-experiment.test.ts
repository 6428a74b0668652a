import { existsSync } from "node:fs";
import { join } from "node:path";
import { traceFromText } from "@faultcurve/trace";
import { expect, test } from "vitest";
import { fileWith, newFolder } from "../../trace/test/support.ts";
import { runExperiment } from "../src/run-experiment.ts";
import { sweep } from "../src/sweep.ts";
import { runData } from "./support.ts";

test("runExperiment returns the curves, the files and what failed", async () => {
  const traces = [{ string: "1 2 3 4 1 2 5 1 2 3 4 5" }, "absent.txt"];
  const file = fileWith(JSON.stringify({ traces, policies: "fifo", frames: [3, 4] }), "e.json");
  const out = newFolder();
  const { curves, files, failures } = await runExperiment(file, { out });
  expect(curves.map(({ faults }) => [...faults])).toEqual([[9, 10]]);
  expect(failures).toEqual([expect.stringContaining("absent.txt: no such file")]);
  expect(files).toContain("curves.csv");
  expect(files.filter((name) => !existsSync(join(out, name)))).toEqual([]);
});

test("any model's rows can be expected", async () => {
  const { met, failures } = await runData(newFolder(), {
    traces: { string: "1 2 3 4 1 2 5 1 2 3 4 5" },
    tlb: { entries: [3, 4], ways: "full" },
    system: { frames: [3, 4], policies: "fifo" },
    expect: [
      { results: "tlb", columns: { tlb_misses: [10, 8] } },
      { results: "tlb", where: { tlb_entries: 4 }, columns: { tlb_misses: 9 } },
      { results: "system", policy: "fifo", frames: [3, 4], faults: [9, 10], anomalies: 1 },
    ],
  });
  expect([met, failures]).toEqual([5, [expect.stringContaining("lru on string has 8 tlb_misses, not the expected 9")]]);
});

test("the library's sweep resumes from a store, which shards fill", async () => {
  const trace = traceFromText("1 2 3 4 1 2 5 1 2 3 4 5");
  const options = { policies: ["fifo", "opt"], frames: "3,4", store: newFolder() };
  for (const shard of ["1/2", "2/2"]) expect((await sweep(trace, { ...options, shard })).curves).toEqual([]);
  const onProgress = () => expect.unreachable("nothing is left to compute");
  const faultsOf = ({ curves }) => curves.flatMap(({ faults }) => [...faults]);
  expect(faultsOf(await sweep(trace, { ...options, onProgress }))).toEqual([9, 10, 7, 6]);
  expect(faultsOf(await sweep(traceFromText("1 1 1 1 1 1 1 1 2 3 4 5"), options))).toEqual([5, 5, 5, 5]);
});
