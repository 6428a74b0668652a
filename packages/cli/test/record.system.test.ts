import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTrace } from "@faultcurve/trace";
import { beforeAll, expect, test } from "vitest";
import { newFolder, pageNumbersOf } from "../../trace/test/support.ts";
import { CLI, faultcurve } from "./support.ts";

// With no C library, valgrind is quick and every access is the program's own.
const SOURCE = `
static long call(long number, long a, long b, long c) {
  long result;
  asm volatile("syscall" : "=a"(result) : "a"(number), "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory");
  return result;
}
static volatile char pages[300][4096] __attribute__((aligned(4096)));
void _start(void) {
  long child = FORKS ? call(57, 0, 0, 0) : 1;
  for (int page = 0; page < (child ? 300 : 100); page++) pages[page][0] = 1;
  if (child) call(1, 1, (long)"done\\n", 5);
  while (SPINS) pages[0][0];
  call(60, 7, 0, 0);
}`;

const programs = {};
const onX64 = test.runIf(process.arch === "x64");
beforeAll(() => {
  if (process.arch !== "x64") return;
  const folder = newFolder();
  writeFileSync(join(folder, "touch.c"), SOURCE);
  for (const [name, forks, spins] of [
    ["touch", 0, 0],
    ["forks", 1, 0],
    ["spins", 0, 1],
  ]) {
    const flags = ["-O2", "-static", "-nostdlib", `-DFORKS=${forks}`, `-DSPINS=${spins}`];
    execFileSync("gcc", [...flags, "touch.c", "-o", name], { cwd: folder });
    programs[name] = join(folder, name);
  }
});

/** The stack lies far above the program's data. */
const dataPagesWritten = (trace) =>
  pageNumbersOf(trace).filter((page, at) => trace.flags[at] === 1 && page < 2n ** 20n);

onX64("a recording equals valgrind's own log, and leaves the output and the status to the program", async () => {
  const { status, stdout, cwd } = faultcurve(["record", "-o", "t.fct", "--", programs.touch]);
  expect([status, stdout, readdirSync(cwd)]).toEqual([7, "done\n", ["t.fct"]]);
  const recorded = await readTrace(join(cwd, "t.fct"));
  expect(new Set(dataPagesWritten(recorded)).size).toBe(300);
  const direct = ["--tool=lackey", "--trace-mem=yes", "--log-file=log", programs.touch];
  expect(() => execFileSync("valgrind", direct, { cwd })).toThrow();
  const logged = await readTrace(join(cwd, "log"));
  expect([recorded.ids, recorded.flags]).toEqual([logged.ids, logged.flags]);
});

onX64("a child that only forks has a trace of its own", async () => {
  const { cwd } = faultcurve(["record", "-o", "t.fct", "--", programs.forks]);
  const traces = await Promise.all(["t.fct", "t.forks-fork.fct"].map((name) => readTrace(join(cwd, name))));
  expect(traces.map((trace) => dataPagesWritten(trace).length)).toEqual([300, 100]);
});

onX64("each program that a shell runs has a trace of its own, and no log is left behind", async () => {
  const TMPDIR = newFolder();
  const script = `${programs.touch} & ${programs.touch}; wait; exec ${programs.touch}`;
  const { status, cwd } = faultcurve(["record", "-o", "t.fct", "--", "sh", "-c", script], {
    env: { ...process.env, TMPDIR },
  });
  const children = ["t.touch-2.fct", "t.touch-3.fct", "t.touch.fct"];
  expect([status, readdirSync(cwd).sort(), readdirSync(TMPDIR)]).toEqual([7, ["t.fct", ...children], []]);
  for (const name of children) expect(dataPagesWritten(await readTrace(join(cwd, name)))).toHaveLength(300);
});

onX64("--stop-at-limit ends a program that never would", async () => {
  const filters = ["--skip", "100", "--limit", "20000", "--stop-at-limit"];
  const { status, cwd } = faultcurve(["record", "-o", "t.fct", ...filters, "--", programs.spins], { timeout: 60_000 });
  expect([status, (await readTrace(join(cwd, "t.fct"))).ids.length]).toEqual([0, 20_000]);
});

onX64("an interrupted recording keeps what it has", async () => {
  const output = join(newFolder(), "t.fct");
  const child = spawn(process.execPath, [CLI, "record", "-o", output, "--", programs.spins]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(dataPagesWritten(await readTrace(output))).toHaveLength(300);
});

test("the work of gcc is in the trace of cc1", async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "a.c"), "int a;");
  const filters = ["--limit", "2M", "--stop-at-limit", "--skip", "2M"];
  const { status } = faultcurve(["record", "-o", "gcc.fct", ...filters, "--", "gcc", "-c", "a.c"], { cwd });
  expect([status, (await readTrace(join(cwd, "gcc.cc1.fct"))).ids.length]).toEqual([0, 2 ** 21]);
});

test("a program that does not exist is named", () => {
  const { status, stderr } = faultcurve(["record", "-o", "t.fct", "--", "no-such-program"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('"no-such-program": no such program')]);
});
