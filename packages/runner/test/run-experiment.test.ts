import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileWith, newFolder } from "../../trace/test/support.ts";
import { runExperiment } from "../src/run-experiment.ts";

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
