import { InputError, printable } from "@faultcurve/core";
import {
  closeTrace,
  describeTrace,
  type FirstRecord,
  inspectTrace,
  PAGE_SIZE,
  READING_OPTIONS,
  type Trace,
  traceFromText,
  WORKERS,
} from "@faultcurve/trace";
import type { Call } from "./call.ts";
import { note, reportFailure, showProgress } from "./terminal.ts";

export const READING_FLAGS = { pageSize: PAGE_SIZE, ...READING_OPTIONS };
export const THREAD_FLAGS = { workers: WORKERS };

/** The files that reading these traces takes, which no output may replace. */
export function filesRead(paths: readonly string[], call: Call): string[] {
  return [paths, call.read(READING_FLAGS).map ?? []].flat();
}

/** Says what a trace is, and what its reader passed over or doubts. */
export function announce(trace: Trace): void {
  for (const line of [describeTrace(trace), ...trace.notes.map((line) => `${trace.name}: ${line}`)])
    note(printable(line));
}

/** Opens a trace as the flags say, says what it is, and lends it to `work`. One that is too long to hold streams. */
export async function withTrace<T>(
  { path, name }: { path: string; name?: string },
  call: Call,
  work: (trace: Trace, records: FirstRecord[]) => T | Promise<T>,
): Promise<T> {
  const options = { ...call.read({ ...READING_FLAGS, ...THREAD_FLAGS }), name };
  const onProgress = (share: number): void => showProgress(`reading ${name ?? path}`, share);
  const { trace, records } = await inspectTrace(path, options, { onProgress });
  try {
    announce(trace);
    return await work(trace, records);
  } finally {
    closeTrace(trace);
  }
}

/** For work that needs all of the trace in memory. */
export async function loadTrace(path: string, call: Call): Promise<Trace> {
  const { trace } = await inspectTrace(path, call.read({ ...READING_FLAGS, ...THREAD_FLAGS }));
  announce(trace);
  return trace;
}

/** The same for a reference string, of which only the notes are news. */
export function typedTrace(text: string, call: Call): Trace {
  const trace = traceFromText(text, "string", call.read(READING_FLAGS));
  for (const line of trace.notes) note(line);
  return trace;
}

/** One bad trace does not lose the others. */
export async function unlessBadInput(work: () => Promise<void>): Promise<void> {
  await work().catch((error) => {
    if (!(error instanceof InputError)) throw error;
    reportFailure(error.message);
  });
}
