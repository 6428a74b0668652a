import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { TraceBuilder } from "./builder.ts";
import { peek } from "./chunks.ts";
import { decompress } from "./decompress.ts";
import { fileError, InputError, quote, unknownName } from "./errors.ts";
import type { Format } from "./format.ts";
import { FORMATS } from "./formats/index.ts";
import type { ReadOptions } from "./options.ts";
import { readLines } from "./text/lines.ts";
import type { Trace } from "./trace.ts";

const HEAD_BYTES = 2 ** 16;

function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known.name === name);
  if (format) return format;
  throw unknownName(
    "format",
    name,
    FORMATS.map((known) => known.name),
  );
}

function recognise(head: Buffer): Format {
  const lines = head
    .toString("utf8", 0, HEAD_BYTES)
    .split("\n")
    .map((line) => line.trim());
  const first = lines.findIndex((line) => line !== "");
  if (first < 0) throw new InputError("is empty");
  const matches = (format: Format): number => lines.filter((line) => format.pattern.test(line)).length;
  const [best] = FORMATS.toSorted((a, b) => matches(b) - matches(a));
  if (matches(best) > 0) return best;
  throw new InputError(`line ${first + 1}: not in any known trace format: ${quote(lines[first])}`);
}

/** Reads a trace file, or standard input for `-`. The text is streamed, never held. */
export async function readTrace(path: string, options: ReadOptions = {}): Promise<Trace> {
  const where = path === "-" ? "stdin" : path;
  const builder = new TraceBuilder(options);
  const named = options.format === undefined ? undefined : formatNamed(options.format);
  const source = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
  try {
    const { head, chunks } = await peek(await decompress(source), HEAD_BYTES);
    const format = named ?? recognise(head);
    await readLines(chunks, format.parser(builder));
    return builder.finish(options.name ?? basename(where), format.name);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${where}: ${error.message}`) : fileError(where, error);
  } finally {
    source.destroy();
  }
}
