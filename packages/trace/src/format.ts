import type { TraceBuilder } from "./builder.ts";
import type { LineParser } from "./text/lines.ts";

export interface Format {
  name: string;
  /** What a line of this format looks like, once trimmed. */
  pattern: RegExp;
  parser(builder: TraceBuilder): LineParser;
}
