// Work that is cancelled is told from work that ran on by what it did, and never by the clock.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, readdirSync, writeSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { fileWith, newFolder } from "../../trace/test/support.ts";
import {
  explainAnomalies,
  generateTrace,
  readTrace,
  runModel,
  searchAnomalies,
  sweep,
  writeTrace,
} from "../src/library.ts";
import { OUR_TRACE, ROOT } from "./support.ts";

const LENGTH = 2_000_000;
const loop = generateTrace({ kind: "loop", pages: 50, references: LENGTH });
const ABORTED = { name: "AbortError" };

/** A FIFO that sets a timer at its thousandth victim, which can abort only if this thread pauses. */
function aborting() {
  const stop = new AbortController();
  const seen = { victims: 0 };
  const create = (mmu) => {
    let next = 0;
    return {
      victim() {
        if (++seen.victims === 1000) setTimeout(() => stop.abort("enough"));
        // Slow enough that a few milliseconds are a small part of the trace on any machine.
        for (const until = performance.now() + 0.002; performance.now() < until; );
        return next++ % mmu.frames;
      },
    };
  };
  return { seen, options: { signal: stop.signal, policies: [{ name: "mine", create }] } };
}

test.each([
  ["a sweep", (options) => sweep(loop, { ...options, frames: 9 })],
  ["a model of costs", (options) => runModel("compression", loop, { ...options, frames: 9, pool: 2 })],
  ["a system", (options) => runModel("system", [loop, loop], { ...options, frames: 9 })],
  ["evidence", (options) => explainAnomalies(loop, { ...options, at: 9 })],
  ["a search", (options) => searchAnomalies({ ...options, frames: 1, strings: LENGTH })],
])("%s on the main thread stops within its first replay", async (_, call) => {
  const { seen, options } = aborting();
  await expect(call(options)).rejects.toMatchObject({ ...ABORTED, cause: "enough" });
  expect(seen.victims).toBeLessThan(LENGTH / 10);
});

test("a signal that has aborted starts nothing", async () => {
  const folder = newFolder();
  const signal = AbortSignal.abort();
  await expect(sweep(loop, { signal, store: folder })).rejects.toMatchObject(ABORTED);
  await expect(writeTrace(join(folder, "t.fct"), loop, { signal })).rejects.toMatchObject(ABORTED);
  expect(readdirSync(folder)).toEqual([]);
});

test("a signal changes no count, and progress rises from 0 to 1 over several traces", async () => {
  const traces = await Promise.all(["16K", "64K"].map((pageSize) => readTrace(OUR_TRACE, { pageSize, limit: 60_000 })));
  const policies = ["opt", "clock", "nru", "lirs", "lfu", "mru", "s3-fifo", "working-set", "pff:interval=50", "arc"];
  const options = { policies, warmup: 777, workers: 1 };
  const shares = [];
  const paced = await sweep(traces, {
    ...options,
    signal: new AbortController().signal,
    onProgress: (share) => shares.push(share),
  });
  expect(paced).toEqual(await sweep(traces, options));
  expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
  expect([shares[0], shares.includes(0.5), shares.at(-1)]).toEqual([0, true, 1]);
});

const LINES = Buffer.from("1\n2\n3\n4\n".repeat(2 ** 20));

test.each([
  ["a plain file", () => fileWith(Buffer.concat([LINES, Buffer.from("bad line\n")]))],
  ["a file that is read in parts", () => fileWith(Buffer.concat([...Array(5).fill(LINES), Buffer.from("bad line\n")]))],
  ["gzip", () => fileWith(gzipSync(Buffer.concat([LINES, Buffer.from("bad line\n")]), { level: 0 }))],
])("reading %s stops before its last line", async (_, file) => {
  const stop = new AbortController();
  const onProgress = (share) => share > 0 && stop.abort();
  await expect(readTrace(file(), { signal: stop.signal, onProgress, workers: 1 })).rejects.toMatchObject(ABORTED);
});

test.skipIf(process.platform === "win32")("reading does not wait for a pipe that has stalled", async () => {
  const pipe = join(newFolder(), "pipe");
  execFileSync("mkfifo", [pipe]);
  const writer = openSync(pipe, "r+");
  writeSync(writer, "1\n2\n");
  await expect(sweep(pipe, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject(ABORTED);
  closeSync(writer);
});

test("named policies have workers beside a value, and cancelling leaves none, prints nothing and hooks no signal", () => {
  const endless = fileWith(
    `const { isMainThread } = require("node:worker_threads");
    export default { name: "endless", create: () => ({ hit() {}, victim() { while (!isMainThread); return 0; } }) };`,
    "endless.js",
  );
  const program = `
    import { readTrace, sweep } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/library.js")))};
    const stop = new AbortController();
    const [workers, hooked] = [[], []];
    process.on("newListener", (name) => /^SIG/.test(name) && hooked.push(name));
    process.on("worker", (worker) => workers.push(worker));
    let victims = 0;
    const victim = () => (++victims === 5000 && setTimeout(() => stop.abort(), 300), 0);
    const policies = [{ name: "mine", create: () => ({ victim }) }, ${JSON.stringify(endless)}];
    const options = { policies, frames: "10..40", workers: 2, signal: stop.signal };
    const { name } = await sweep(await readTrace(${JSON.stringify(OUR_TRACE)}), options).catch((error) => error);
    console.log(name, victims >= 5000, workers.map(({ threadId }) => threadId).join(), hooked.length);`;
  const { stdout, stderr, status } = spawnSync(process.execPath, [fileWith(program, "p.mjs")], {
    encoding: "utf8",
    timeout: 60_000,
  });
  expect({ stdout, stderr, status }).toEqual({ stdout: "AbortError true -1,-1 0\n", stderr: "", status: 0 });
});
