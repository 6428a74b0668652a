import { createHash } from "node:crypto";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { NO_FIGURES, project, tallyOf, userFifo } from "./experiment-support.ts";
import { BELADY } from "./support.ts";

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const ADDRESSES = "00001000 R\n00002000 W\n00011000 R\n00001000 R\n";

test("only a trace's own page sizes make addresses of bare numbers", () => {
  const here = project({
    "a.txt": "4096\n4100\n8192\n4104\n",
    "e.yaml": `traces: [a.txt, { path: a.txt, name: own, pageSizes: 4K }]
policies: lru\nframes: 9\npageSizes: [4K, 64K]\nfigures: []\n`,
  });
  expect(here.call("run e.yaml").stderr).toContain("a.txt: warning: read as pages, but they look like addresses");
  expect(here.rows().map((row) => `${row.trace}:${row.page_size}:${row.faults}`)).toEqual(["a.txt::4", "own:4096:2"]);
});

test("the smallest file gives what sweep gives, with paths from the file and the same bytes anywhere", () => {
  const files = {
    "paper/a.trace": ADDRESSES,
    "paper/e.yaml": "traces: [a.trace]\npolicies: [fifo, lru, opt]\nframes: 1..4\npageSizes: [4K, 64K]\n",
  };
  const [here, there] = [project(files), project(files)];
  expect(here.call("run paper/e.yaml").status).toBe(0);
  const swept = here.call("sweep paper/a.trace --policy fifo,lru,opt --frames 1..4 --page-size 4K,64K --csv");
  expect(here.read("results/e/curves.csv")).toBe(swept.stdout);
  const lru = here.rows().filter((row) => row.policy === "lru");
  expect(lru.map((row) => `${row.page_size}:${row.faults}`).join(" ")).toBe(
    "4096:4 4096:4 4096:3 4096:3 65536:3 65536:2 65536:2 65536:2",
  );
  expect(JSON.parse(here.read("results/e/manifest.json"))).toMatchObject({
    version: 1,
    settings: { frames: "1..4" },
    traces: [{ name: "a.trace", sha256: sha256(ADDRESSES) }],
  });
  there.call(["run", join(there.cwd, "paper/e.yaml"), "--out", "elsewhere", "--workers", "1"]);
  expect(Object.keys(here.results())).toEqual(expect.arrayContaining(["curves.svg", "report.html"]));
  expect(there.results("elsewhere")).toEqual(here.results());
});

test("a file of version 1, which uses every key, gives the counts that it states", () => {
  const { cwd, call, rows } = project({});
  cpSync(join(import.meta.dirname, "fixtures/experiment-v1"), cwd, { recursive: true });
  const { status, stdout } = call("run e.yaml");
  expect([status, /Met \d+/.exec(stdout)?.[0]]).toEqual([0, "Met 9"]);
  const distinct = (column) => [...new Set(rows().map((row) => row[column]))];
  expect(distinct("trace")).toEqual(["one.txt", "two.txt", "belady", "loop", "matrix"]);
  expect(distinct("policy")).toEqual(["fifo", "aging:bits=2", "aging:bits=4", "random", "./mine.mjs"]);
  expect(distinct("seed")).toEqual(["", "3", "9"]);
  // A trace of page numbers is run once, not once for each page size.
  expect(rows().filter((row) => row.trace === "belady" && row.policy === "fifo")).toHaveLength(2);
  expect(rows().find((row) => row.trace === "belady").effective_access_ns).toBe("775");
  for (const file of ["belady.svg", "few.tex"]) expect(existsSync(join(cwd, "results/e", file))).toBe(true);
});

test("each trace gets its own figure of references, and one that fails loses nothing else", () => {
  const { call, results } = project({
    "broken.mjs": userFifo({ onVictim: 'throw new Error("no idea")' }),
    "e.yaml": `
traces: [belady.txt, { name: loop, string: 1 2 3 1 2 3 }]
policies: [fifo, ./broken.mjs]
figures: [{ kind: fault-rate, frames: 2, formats: svg }, { kind: access-map, formats: svg }]`,
  });
  const { status, stderr } = call("run e.yaml");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/the figure fault-rate failed on loop: .*no idea/)]);
  expect(Object.keys(results())).toEqual(
    expect.arrayContaining(["access-map-belady.txt.svg", "access-map-loop.svg", "curves.csv"]),
  );
});

test("a model prints its notes and summary, and the manifest lists its files", () => {
  const { call, read } = project({
    "e.yaml": "traces: belady.txt\nsystem: { frames: 3, allocation: pff, policies: fifo, look: { formats: svg } }",
  });
  const { stdout, stderr } = call("run e.yaml");
  expect(stderr).toContain("system: the policy is not used");
  expect(stdout).toMatch(/belady.txt.*\nComputed 1 point/s);
  expect(JSON.parse(read("results/e/manifest.json")).files).toContain("system.csv");
});

test("JSON will do, indented with tabs too", () => {
  const data = { traces: ["belady.txt"], policies: ["fifo"], frames: [3, 4], figures: [] };
  const { call, rows } = project({ "e.json": JSON.stringify(data, null, "\t") });
  call("run e.json");
  expect(rows().map((row) => row.faults)).toEqual(["9", "10"]);
});

test("a count that differs fails the run, which still writes its results", () => {
  const expectation = "expect:\n  - { policy: fifo, frames: [3, 4, 9], faults: [9, 11, 5], anomalies: 1 }\n";
  const { call, rows } = project({ "e.yaml": `traces: belady.txt\n${expectation}${NO_FIGURES}` });
  const { status, stderr } = call("run e.yaml");
  expect(status).toBe(1);
  expect(stderr).toContain("e.yaml: line 3: expect: fifo on belady.txt has 10 faults in 4 frames, not the expected 11");
  expect(stderr).toContain("was not run in 9 frames");
  expect(stderr).toContain("2 failures");
  expect(rows()).toHaveLength(20);
});

test("a stated hash may be of the file or of its text, and a wrong one loses only that trace", () => {
  const packed = gzipSync(BELADY);
  const entries = Object.entries({ file: sha256(packed), text: sha256(BELADY), wrong: sha256("?") });
  const traces = entries.map(([name, hash]) => `  - { path: b.gz, name: ${name}, sha256: ${hash} }\n`).join("");
  const { call, rows } = project({
    "b.gz": packed,
    "e.yaml": `traces:\n${traces}policies: lru\nframes: 3\n${NO_FIGURES}`,
  });
  const { status, stderr } = call("run e.yaml");
  expect([status, rows().map((row) => row.trace)]).toEqual([1, ["file", "text"]]);
  expect(stderr).toContain(`but the experiment expects ${sha256("?")}`);
});

test("bad traces and a bad policy are listed, and the rest is kept", () => {
  const { call, rows } = project({
    "bad.txt": "0a000 R\n0b000 W\nzz 1\n0c000 R\n",
    "broken.mjs": userFifo({ onVictim: 'throw new Error("no idea")' }),
    "e.yaml": `traces:\n  - bad.txt\n  - beladi.txt\n  - "*.none"\n  - belady.txt\npolicies: [./broken.mjs, fifo]\n${NO_FIGURES}`,
  });
  const { status, stderr } = call("run e.yaml");
  expect(status).toBe(1);
  expect(stderr.slice(stderr.indexOf("4 failures")).trim().split("\n").slice(1)).toEqual([
    '  e.yaml: line 3: traces: beladi.txt: no such file; did you mean "belady.txt"?',
    "  e.yaml: line 4: traces: no file matches *.none",
    expect.stringMatching(/bad.txt.*3/),
    expect.stringMatching(/broken.mjs failed on belady.txt: .*no idea/),
  ]);
  expect(rows().map((row) => `${row.policy} ${row.faults}`)).toEqual([12, 12, 9, 10, 5].map((n) => `fifo ${n}`));
});

test("an absent trace says where it is found, and --traces finds it elsewhere", () => {
  const { call } = project({
    "far/t.txt": BELADY,
    "e.yaml": `traces: { path: t.txt, source: the course's page }\n${NO_FIGURES}`,
  });
  expect(call("run e.yaml").stderr).toMatch(/^faultcurve: .*get it from the course's page.*--traces\n$/);
  expect(call("run e.yaml --traces far").status).toBe(0);
});

test("--dry-run lists the work and what is stored of it, and writes nothing", () => {
  const { cwd, call } = project({ "e.yaml": `traces: belady.txt\npolicies: [fifo, lru]\n${NO_FIGURES}` });
  expect(call("run e.yaml --dry-run").stdout).toMatch(/belady.txt +fifo +5 +1 +0 .*2 tasks, 0 stored; estimated/s);
  expect(existsSync(join(cwd, "results"))).toBe(false);
  expect(tallyOf(call("run e.yaml"))).toEqual([10, 0]);
  expect(call("run e.yaml --dry-run").stdout).toContain("2 tasks, 2 stored\n");
});

test("no result replaces a trace or the experiment", () => {
  const content = '{"traces": "belady.txt"}';
  const { call, read } = project({ "manifest.json": content });
  expect(call("run manifest.json --out .").stderr).toContain("is an input");
  expect(read("manifest.json")).toBe(content);
});

test.each([
  ["run", /give one experiment/],
  ["run e.yaml --shard 0/2", /I from 1 to N/],
  ["run e.yaml --shard 3/2", /I from 1 to N/],
  ["run e.yaml --partition big", /--partition goes only with --slurm/],
  ["run e.yaml --slurm -- --array=1-3", /--shards and --max-running/],
  ["merge", /give an experiment/],
])("%s is a wrong call", (line, cause) => {
  const { status, stderr } = project({ "e.yaml": "traces: belady.txt" }).call(line, { env: { PATH: "" } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

test("--slurm on a machine without it says so", () => {
  const { status, stderr } = project({ "e.yaml": "traces: belady.txt" }).call("run e.yaml --slurm", {
    env: { PATH: "" },
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^faultcurve: \w+ is not on the PATH.*\n$/)]);
});
