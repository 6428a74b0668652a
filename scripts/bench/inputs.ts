import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const scratch = mkdtempSync(join(tmpdir(), "faultcurve-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const OUR_TRACE = resolve("traces/cc1.fct");

const publicFolder = process.env.FAULTCURVE_TRACES;

/** None without `FAULTCURVE_TRACES`. */
export function publicTraces(...names: string[]): string[] {
  return publicFolder ? names.map((name) => resolve(publicFolder, name)) : [];
}

export const [PROGRAM_TRACE = OUR_TRACE] = publicTraces("classic/gcc.trace.gz");

/** The middles of `count` equal parts of the sizes from 1 to `pages`. */
export function spreadSizes(pages: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => Math.ceil(((at + 0.5) * pages) / count));
}
