import { InputError } from "@faultcurve/core";
import { CsvError, Parser } from "csv-parse";
import type { TraceBuilder } from "../builder.ts";
import type { Chunks } from "../chunks.ts";
import { MAX_LINE_BYTES } from "../limits.ts";
import { NEWLINE } from "../text/cursor.ts";
import { lineTooLong } from "../text/lines.ts";
import { CELL_ERROR, type Sample } from "../text/sample.ts";
import { tableOf } from "./columns.ts";
import { BLANKS } from "./layout.ts";
import { rowParser, textOf } from "./rows.ts";

/** Titles need not be valid CSV, so the parser never sees them. */
async function* afterLines(chunks: Chunks, lines: number): Chunks {
  let left = lines;
  for await (let chunk of chunks) {
    while (left > 0 && chunk.length > 0) {
      const end = chunk.indexOf(NEWLINE);
      if (end >= 0) left--;
      chunk = chunk.subarray(end < 0 ? chunk.length : end + 1);
    }
    if (chunk.length > 0) yield chunk;
  }
}

/** Drops a comment that is the whole line, or that follows the last cell. */
function withoutComment(row: string[]): string[] {
  if (/^(#|\/\/)/.test(row[0]) && !CELL_ERROR.test(row[0])) return [];
  const start = row.findIndex((cell) => cell.includes("#") && /(^|\s)#(\s|$)/.test(cell));
  return start < 0 ? row : [...row.slice(0, start), row[start].replace(/(^|\s+)#.*/, "")];
}

export async function readTable(chunks: Chunks, builder: TraceBuilder, sample: Sample): Promise<void> {
  const table = tableOf(sample, builder.options);
  const parse = rowParser(builder, table);
  const { delimiter, headerEnd } = table;
  const parser = new Parser({
    delimiter: delimiter === BLANKS ? [" ", "\t"] : delimiter,
    record_delimiter: ["\r\n", "\n"],
    // One character a byte, so that no two names in an unknown code page become the same.
    encoding: "latin1",
    comment: "# ",
    comment_no_infix: true,
    ltrim: delimiter !== BLANKS && delimiter !== "\t",
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_LINE_BYTES,
    on_record(cells: string[], { lines }) {
      const trimmed = cells.map((cell) => cell.replace(/^[ \t]+|[ \t\r]+$/g, ""));
      const row = withoutComment(delimiter === BLANKS ? trimmed.filter(Boolean) : trimmed);
      if (builder.selection.full || !row.some(Boolean)) return null;
      // A quote left open would swallow the rows up to the next one.
      if (row[table.id]?.includes("\n"))
        throw new InputError(`line ${headerEnd + lines}: an id runs over several lines`);
      const cause = parse(row);
      if (cause !== undefined) builder.badLines.add(headerEnd + lines, cause, textOf(cells.join(delimiter)));
      return null;
    },
  });
  // Each failure also reaches the callback of its write.
  parser.on("error", () => {});
  const feed = (chunk?: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      const done = (error?: Error | null): void => (error ? reject(error) : resolve());
      if (chunk) parser.write(chunk, done);
      else parser.end(done);
    });
  try {
    for await (const chunk of afterLines(chunks, headerEnd)) {
      await feed(chunk);
      if (builder.selection.full) return;
    }
    await feed();
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = headerEnd + parser.info.lines;
    if (error.code === "CSV_MAX_RECORD_SIZE") throw lineTooLong(line);
    throw new InputError(`line ${line}: a quote is misplaced or never closed`);
  }
}
