import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTrace, sweep } from "../src/library.ts";
import { NO_FIGURES, project } from "./experiment-support.ts";
import { OUR_TRACE, rowsOf } from "./support.ts";

test("counts and switches are spelt alike in flags, parameters, a file and the library", async () => {
  const { call, write, rows } = project({});
  const counts = (list) => list.map((row) => `${row.frames} ${row.references} ${row.faults}`);
  const flags = (line) => counts(rowsOf(call(["sweep", OUR_TRACE, ...line.split(" ")]).stdout));
  const plain = flags(
    "--limit 20480 --warmup 1000 --frames 10 --seed 1024 --policy clock:load-bit=0,nru:tick=100 --csv",
  );
  const policies = ["clock:load-bit=no", "nru:tick=1e2"];
  expect(plain).toHaveLength(2);
  expect(
    flags(`--limit 20K --warmup 1e3 --frames 1e1 --seed 1K --workers 1e0 --policy ${policies} --csv=yes --json=no`),
  ).toEqual(plain);

  const reading = { limit: "20K", skipBadLines: "yes" };
  const simulation = { warmup: "1e3", frames: "1e1", seed: "1K", policies };
  write("e.yaml", JSON.stringify({ traces: OUR_TRACE, reading, ...simulation, figures: [] }));
  call("run e.yaml");
  expect(counts(rows())).toEqual(plain);
  expect(counts((await sweep(await readTrace(OUR_TRACE, reading), simulation)).curves)).toEqual(plain);
});

test.each([
  ["yes", 0, false],
  ["1", 0, false],
  ["perhaps", 2, false],
  ["no", 0, true],
])("--dry-run=%s exits with %i, and writing is %s", (value, status, writes) => {
  const { cwd, call } = project({ "e.yaml": `traces: belady.txt\n${NO_FIGURES}` });
  expect([call(`run e.yaml --dry-run=${value}`).status, existsSync(join(cwd, "results"))]).toEqual([status, writes]);
});

const NAME = "a\x1b]0;x\x07\r\x9b\nb.txt";

test.each([
  ["sweep", NAME, "--figure", "none"],
  ["sweep", `${NAME}.absent`],
  ["info", NAME],
  ["anomalies", NAME, "--policy", "fifo"],
  ["system", NAME, "--frames", "3", "--figure-format", "vl.json"],
  ["costs", "tlb", NAME, "--dry-run"],
  ["convert", NAME, `${NAME}.fct`],
])("%s shows no control character of a name", (...args) => {
  const { stdout, stderr } = project({ [NAME]: "1\n2\n" }).call(args);
  expect(stdout + stderr).toContain("a\uFFFD]0;x");
  expect(stdout + stderr).not.toMatch(/(?!\n)\p{Cc}/u);
});

test("--max-memory refuses what would not fit, and names itself", () => {
  const { status, stderr } = project({}).call("generate zipf --pages 50M --max-memory 200M -o z.fct");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/needs 400 MiB of memory.*--max-memory/)]);
});
