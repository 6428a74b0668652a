import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { newFolder } from "../../trace/test/support.ts";

export const ROOT = resolve(import.meta.dirname, "../../..");
export const CLI = join(ROOT, "dist/cli.js");
export const OUR_TRACE = join(ROOT, "traces/cc1.fct");
export const BELADY = "1\n2\n3\n4\n1\n2\n5\n1\n2\n3\n4\n5\n";

/** Runs the built command in a new folder, unless one is given. */
export function faultcurve(args, { cwd = newFolder(), ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr, cwd };
}

export const rowsOf = (csv) => parse(csv, { columns: true });
