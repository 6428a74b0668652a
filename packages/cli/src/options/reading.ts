import { basename } from "node:path";
import { describeTrace, type ReadOptions, readTrace, type Trace, UsageError } from "@faultcurve/trace";
import type { Flags } from "../command.ts";
import { note } from "../terminal.ts";

const group = "Reading:";

export const readingOptions = {
  format: { group, type: "string", describe: "The trace's format [default: recognised by content]" },
  "page-size": { group, type: "string", describe: "A power of two, such as 64K [default: 4K]" },
} as const;

export function toReadOptions(flags: Flags<typeof readingOptions>): ReadOptions {
  return { format: flags.format, pageSize: flags["page-size"] };
}

/** Reads a trace and says what it was. */
export async function loadTrace(path: string, options: ReadOptions): Promise<Trace> {
  const trace = await readTrace(path, options);
  note(describeTrace(trace));
  for (const line of trace.notes) note(`${trace.name}: ${line}`);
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
