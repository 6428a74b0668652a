import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readTrace } from "@faultcurve/trace";
import { afterAll, describe } from "vitest";

const scratch = mkdtempSync(join(tmpdir(), "faultcurve-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(scratch, "t"));

export function fileWith(content, name = "trace") {
  const path = join(newFolder(), name);
  writeFileSync(path, content);
  return path;
}

export const readContent = (content, options = {}) => readTrace(fileWith(content), options);

export const pageNumbersOf = (trace) => Array.from(trace.ids, (id) => trace.pageNumbers[id]);

export const publicTrace = (name) => join(process.env.FAULTCURVE_TRACES ?? "", name);
export const withPublicTraces = describe.skipIf(!process.env.FAULTCURVE_TRACES);

export const seeded = (numRuns) => ({ seed: 20261221, numRuns });
