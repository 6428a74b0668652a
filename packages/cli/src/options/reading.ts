import { basename } from "node:path";
import { flagOf, helpOf, UsageError } from "@faultcurve/core";
import {
  checkReadOptions,
  describeTrace,
  FILTER_OPTIONS,
  PAGE_SIZE,
  READING_OPTIONS,
  type Reading,
  type ReadOptions,
  readTrace,
  type Trace,
} from "@faultcurve/trace";
import type { Options } from "yargs";
import type { Flags } from "../command.ts";
import { note } from "../terminal.ts";

function flagsOf(options: object, group: string): Record<string, Options> {
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [
      flagOf(key).slice(2),
      { group, type: option.declared.form === "switch" ? "boolean" : "string", describe: helpOf(option) },
    ]),
  );
}

const pageSize = { "page-size": { group: "Reading:", type: "string", describe: helpOf(PAGE_SIZE) } } as const;

/** The options that also apply while recording. */
export const filterOptions = {
  ...pageSize,
  ...(flagsOf(FILTER_OPTIONS, "Filters:") as object),
  limit: { type: "string" },
} as const;
export const readingOptions = { ...pageSize, ...(flagsOf(READING_OPTIONS, "Reading:") as object) };

/** For a command whose only threads are those that read. */
export const readingWorkers = {
  workers: { group: "Reading:", type: "number", requiresArg: true, describe: "The most threads [default: one a core]" },
} as const;

/** Checks the flags, and leaves out those not given. A command's `--workers` also bounds the threads that read. */
export function toReadOptions(flags: Partial<Flags<typeof readingOptions>> & { workers?: number }): Reading {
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
