import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe } from "vitest";
import { loadWriters } from "../src/index.ts";
import { readTrace } from "../src/read.ts";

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

/** Each reference as its page's name or hex number, with w for a write and x for a fetch. */
export const referencesOf = (trace) =>
  Array.from(
    trace.ids,
    (id, at) => (trace.labels?.[id] ?? trace.pageNumbers[id].toString(16)) + ["", "w", "x"][trace.flags[at]],
  ).join(" ");

export const publicTrace = (name) => join(process.env.FAULTCURVE_TRACES ?? "", name);
export const withPublicTraces = describe.skipIf(!process.env.FAULTCURVE_TRACES);

export const seeded = (numRuns) => ({ seed: 20261221, numRuns });

/** The bytes that `convert` would write to a file of this name. */
export async function encode(trace, name) {
  const chunks = [];
  for await (const chunk of (await loadWriters()).encoderFor(name)(trace).chunks) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** The options of each `try:` line of a refusal. */
export function adviceOf({ message }) {
  return [...message.matchAll(/^try: (.+?) {2}\S/gm)].map(([, flags]) => {
    const pairs = [...flags.matchAll(/--([a-z-]+)(?: (?!--)(\S+))?/g)];
    return Object.fromEntries(
      pairs.map(([, flag, value = true]) => [flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase()), value]),
    );
  });
}

/** Reads as a user would who takes the first advice. */
export const readAdvised = (path, options = {}) =>
  readTrace(path, options).catch((error) => {
    const [first] = adviceOf(error);
    if (!first) throw error;
    return readTrace(path, { ...options, ...first });
  });
