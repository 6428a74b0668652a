import type { TraceBody, TraceBuilder } from "./builder.ts";
import type { Chunks } from "./chunks.ts";
import type { Reading } from "./options.ts";
import type { LineParser, RunReader } from "./text/lines.ts";
import type { Sample } from "./text/sample.ts";

interface Named {
  name: string;
  /** The options that only some formats heed. */
  heeds?: readonly (keyof Reading)[];
}

/** Text that is read a line at a time. No line may depend on an earlier one, so that a file can be split. */
export interface LineFormat extends Named {
  kind: "lines";
  /** What a line looks like, once trimmed and rid of its comment. */
  pattern: RegExp;
  /** A second look, for a format whose lines could be something else. */
  confirms?(sample: Sample): boolean;
  parser(builder: TraceBuilder, sample: Sample): LineParser;
  /** A faster way through the usual lines. */
  runReader?(builder: TraceBuilder): RunReader | undefined;
}

/** Text with a parser of its own. */
export interface TableFormat extends Named {
  kind: "table";
  recognises(sample: Sample): boolean;
  read(chunks: Chunks, builder: TraceBuilder, sample: Sample): Promise<void>;
}

export interface BinaryFormat extends Named {
  kind: "binary";
  recognises(head: Buffer): boolean;
  read(chunks: Chunks, builder: TraceBuilder): Promise<TraceBody>;
}

export type TextFormat = LineFormat | TableFormat;
export type Format = TextFormat | BinaryFormat;
