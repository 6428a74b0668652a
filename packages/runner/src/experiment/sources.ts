import { formatBytes } from "@faultcurve/core";
import type { ReadOptions, WorkloadSpec } from "@faultcurve/trace";

export interface TraceFile {
  /** `-` is standard input. */
  path: string;
  /** What the file, or the text that it decompresses to, must hash to. */
  sha256?: string;
  /** Whether a pipe will do, though its results cannot be stored. */
  mayBePipe?: boolean;
}

/** Where the references come from. `absent` says why there are none. */
export type Content = TraceFile | { generate: WorkloadSpec } | { string: string } | { absent: string };

export interface TraceSource {
  name: string;
  content: Content;
  reading: Omit<ReadOptions, "name" | "pageSize" | "workers">;
  /** In bytes. Empty for the reader's default. */
  pageSizes: readonly number[];
}

/** One trace at one page size. */
export interface TraceInput {
  name: string;
  /** In bytes, if the experiment gives one. */
  pageSize: number | undefined;
  source: TraceSource;
}

export function inputsOf(source: TraceSource): TraceInput[] {
  const pageSizes = source.pageSizes.length > 0 ? source.pageSizes : [undefined];
  return pageSizes.map((pageSize) => ({ name: source.name, pageSize, source }));
}

/** Differs for every input of an experiment. */
export function describeInput({ name, pageSize, source }: TraceInput): string {
  return pageSize === undefined || source.pageSizes.length === 1 ? name : `${name} at ${formatBytes(pageSize)}`;
}

export function pathsOf(sources: readonly TraceSource[]): string[] {
  return sources.flatMap(({ content }) => ("path" in content ? content.path : []));
}
