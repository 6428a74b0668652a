import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { parse } from "csv-parse/sync";
import { newFolder } from "../../trace/test/support.ts";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const CLI = join(ROOT, "dist/cli.js");
export const OUR_TRACE = join(ROOT, "traces/cc1.fct");
export const BELADY = "1\n2\n3\n4\n1\n2\n5\n1\n2\n3\n4\n5\n";

const LONGEST_CALL_MS = 120_000;
let thread = null;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { cli: CLI, port: port2, finished };
  new Worker(join(import.meta.dirname, "command-thread.mjs"), {
    workerData,
    transferList: [port2],
    execArgv: [],
  }).unref();
  return { port: port1, finished };
}

function inThread(args, cwd) {
  thread ??= startThread();
  const { port, finished } = thread;
  const home = process.cwd();
  process.chdir(cwd);
  finished[0] = 0;
  port.postMessage(args);
  const outcome = Atomics.wait(finished, 0, 0, LONGEST_CALL_MS);
  process.chdir(home);
  if (outcome === "timed-out") throw new Error(`faultcurve ${args.join(" ")} did not finish`);
  return receiveMessageOnPort(port).message;
}

/**
 * Runs the built command in a new folder, unless one is given. It gets a process of its own only if it needs one: for
 * `spawnSync`'s options, such as `input` and `env`, or to start other programs.
 */
export function faultcurve(args, { cwd = newFolder(), ...options } = {}) {
  const needsProcess = Object.keys(options).length > 0 || args.some((word) => /^(record|--slurm|-)$/.test(word));
  const { status, stdout, stderr } = needsProcess
    ? spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28, ...options })
    : inThread(args, cwd);
  return { status, stdout, stderr, cwd };
}

export const rowsOf = (csv) => parse(csv, { columns: true });
