import { formatBytes, InputError } from "@faultcurve/core";
import type { TraceBuilder } from "../builder.ts";
import type { Chunks } from "../chunks.ts";
import type { LineFormat } from "../format.ts";
import { MAX_LINE_BYTES } from "../limits.ts";
import { Cursor, NEWLINE } from "./cursor.ts";
import type { Sample } from "./sample.ts";

/**
 * Reads the line at the cursor, which is neither blank nor a comment. For a bad line it returns the cause,
 * and must have added no reference.
 */
export type LineParser = (cursor: Cursor) => string | undefined;

/** Reads whole lines from the cursor up to the first that needs the parser, and returns how many. */
export type RunReader = (cursor: Cursor) => number;

export function lineTooLong(lineNumber: number): InputError {
  return new InputError(`line ${lineNumber}: longer than ${formatBytes(MAX_LINE_BYTES)}; break it up`);
}

export class LineReader {
  lineNumber = 0;
  private readonly cursor = new Cursor();
  private readonly builder: TraceBuilder;
  private readonly parse: LineParser;
  private readonly readRun: RunReader | undefined;
  private readonly titlesEnd: number;

  constructor(format: LineFormat, builder: TraceBuilder, sample: Sample) {
    this.builder = builder;
    this.parse = format.parser(builder, sample);
    this.readRun = format.runReader?.(builder);
    this.titlesEnd = sample.titlesEnd;
  }

  /** Keeps no chunk past its turn, so the source may reuse a buffer. */
  async read(chunks: Chunks): Promise<void> {
    let unfinished: Uint8Array[] = [];
    let unfinishedBytes = 0;
    for await (const bytes of chunks) {
      const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      const firstEnd = chunk.indexOf(NEWLINE) + 1;
      const lastEnd = chunk.lastIndexOf(NEWLINE) + 1;
      if (firstEnd > 0) {
        this.readWhole(Buffer.concat([...unfinished, chunk.subarray(0, firstEnd)]));
        this.readWhole(chunk.subarray(firstEnd, lastEnd));
        unfinished = [];
        unfinishedBytes = 0;
      }
      if (this.builder.selection.full) return;
      unfinished.push(Buffer.from(chunk.subarray(lastEnd)));
      unfinishedBytes += chunk.length - lastEnd;
      if (unfinishedBytes > MAX_LINE_BYTES) throw lineTooLong(this.lineNumber + 1);
    }
    if (unfinishedBytes > 0) this.readWhole(Buffer.concat([...unfinished, Buffer.of(NEWLINE)]));
  }

  /** `lines` ends in a newline. */
  private readWhole(lines: Buffer): void {
    const { cursor, parse, readRun } = this;
    const { selection } = this.builder;
    cursor.moveTo(lines);
    for (; this.lineNumber < this.titlesEnd && cursor.at < lines.length; this.lineNumber++) cursor.nextLine();
    while (cursor.at < lines.length) {
      if (readRun !== undefined) this.lineNumber += readRun(cursor);
      if (cursor.at === lines.length || selection.full) return;
      const start = cursor.at;
      this.lineNumber++;
      const cause = cursor.isEmptyLine() ? undefined : parse(cursor);
      cursor.nextLine();
      if (cause === undefined) continue;
      const text = lines.toString("utf8", start, Math.min(cursor.at, start + 200)).trim();
      this.builder.badLines.add(this.lineNumber, cause, text);
    }
  }
}
