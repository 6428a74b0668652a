import { basename } from "node:path";
import {
  checkReadOptions,
  describeTrace,
  type ReadOptions,
  readTrace,
  type Trace,
  UsageError,
} from "@faultcurve/trace";
import type { Flags } from "../command.ts";
import { note } from "../terminal.ts";

const text = (group: string, describe: string) => ({ group, type: "string", describe }) as const;
const reading = (describe: string) => text("Reading:", describe);
const column = (describe: string) => text("Columns of a table, by header or by number from 1:", describe);
const group = "Filters:";

/** The options that also apply while recording. */
export const filterOptions = {
  "page-size": reading("A power of two, such as 64K [default: 4K]"),
  only: text(group, "Keep only `data` or only `instructions`"),
  skip: text(group, "References to leave out at the start"),
  limit: text(group, "The most references to keep"),
  "split-accesses": { group, type: "boolean", describe: "Count each page that an access touches" },
} as const;

export const readingOptions = {
  format: reading("The trace's format [default: recognised by content]"),
  radix: reading("`hex` or `decimal`, where the content does not show it"),
  unit: reading("Whether an id is an `address`, a `page` or a `name`"),
  "block-size": reading("The bytes in a block of an SPC trace [default: 512] or of a table"),
  "skip-bad-lines": { group: "Reading:", type: "boolean", describe: "Pass over bad lines, and count them" },
  ...filterOptions,
  process: text(group, "Keep one process or volume"),
  thread: text(group, "Keep one thread"),
  sample: { group, type: "number", requiresArg: true, describe: "Keep this share of the pages, for an estimate" },
  "id-column": column("The address, page or key"),
  "operation-column": column("Read, write or fetch"),
  "size-column": column("The bytes accessed"),
  "process-column": column("The process or volume"),
  "thread-column": column("The thread"),
} as const;

/** For a command whose only threads are those that read. */
export const readingWorkers = {
  workers: { group: "Reading:", type: "number", requiresArg: true, describe: "The most threads [default: one a core]" },
} as const;

/** Checks the flags, and leaves out those not given. A command's `--workers` also bounds the threads that read. */
export function toReadOptions(flags: Partial<Flags<typeof readingOptions>> & { workers?: number }): ReadOptions {
  const given = Object.entries(flags)
    .filter(([flag, value]) => value !== undefined && (flag in readingOptions || flag === "workers"))
    .map(([flag, value]) => [flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()), value]);
  return checkReadOptions(Object.fromEntries(given));
}

/** Says what a trace is, and what its reader passed over or doubts. */
export function announce(trace: Trace): void {
  note(describeTrace(trace));
  for (const line of trace.notes) note(`${trace.name}: ${line}`);
}

/** Reads a trace and says what it was. */
export async function loadTrace(path: string, options: ReadOptions): Promise<Trace> {
  const trace = await readTrace(path, options);
  announce(trace);
  return trace;
}

/** Names each trace by its file, or by its whole path where two files share a name. */
export function nameTraces(paths: readonly string[]): { path: string; name: string }[] {
  if (paths.length === 0) throw new UsageError("give a trace file, or - for standard input");
  const distinct = [...new Set(paths)];
  return distinct.map((path) => {
    const shared = distinct.some((other) => other !== path && basename(other) === basename(path));
    return { path, name: path === "-" ? "stdin" : shared ? path : basename(path) };
  });
}
