import type { Chunks } from "../chunks.ts";
import { InputError, quote } from "../errors.ts";
import { MAX_LINE_BYTES } from "../limits.ts";
import { formatBytes } from "../units.ts";
import { Cursor, NEWLINE } from "./cursor.ts";

/**
 * Reads the line at the cursor, which is neither blank nor a comment. For a bad line it returns the cause,
 * and must have added no reference.
 */
export type LineParser = (cursor: Cursor) => string | undefined;

class LineReader {
  lineNumber = 0;
  private readonly cursor = new Cursor();
  private readonly parse: LineParser;

  constructor(parse: LineParser) {
    this.parse = parse;
  }

  /** `lines` ends in a newline. */
  read(lines: Buffer): void {
    const { cursor, parse } = this;
    cursor.bytes = lines;
    cursor.at = 0;
    while (cursor.at < lines.length) {
      const start = cursor.at;
      this.lineNumber++;
      const cause = cursor.atEnd() ? undefined : parse(cursor);
      cursor.nextLine();
      if (cause !== undefined) {
        const text = lines.toString("utf8", start, Math.min(cursor.at, start + 200)).trim();
        throw new InputError(`line ${this.lineNumber}: ${cause}: ${quote(text)}`);
      }
    }
  }
}

export async function readLines(chunks: Chunks, parse: LineParser): Promise<void> {
  const reader = new LineReader(parse);
  let unfinished: Uint8Array[] = [];
  let unfinishedBytes = 0;
  for await (const bytes of chunks) {
    const chunk = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const firstEnd = chunk.indexOf(NEWLINE) + 1;
    const lastEnd = chunk.lastIndexOf(NEWLINE) + 1;
    if (firstEnd > 0) {
      reader.read(Buffer.concat([...unfinished, chunk.subarray(0, firstEnd)]));
      reader.read(chunk.subarray(firstEnd, lastEnd));
      unfinished = [];
      unfinishedBytes = 0;
    }
    unfinished.push(chunk.subarray(lastEnd));
    unfinishedBytes += chunk.length - lastEnd;
    if (unfinishedBytes > MAX_LINE_BYTES) {
      throw new InputError(`line ${reader.lineNumber + 1}: longer than ${formatBytes(MAX_LINE_BYTES)}; break it up`);
    }
  }
  reader.read(Buffer.concat([...unfinished, Buffer.of(NEWLINE)]));
}
