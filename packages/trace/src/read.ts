import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { TraceBuilder } from "./builder.ts";
import { peek } from "./chunks.ts";
import { decompress } from "./decompress.ts";
import { fileError, InputError, quote } from "./errors.ts";
import type { Format } from "./format.ts";
import { FORMATS, formatNamed } from "./formats/index.ts";
import type { ReadOptions } from "./options.ts";
import { readLines } from "./text/lines.ts";
import type { Trace } from "./trace.ts";

const HEAD_BYTES = 2 ** 16;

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
    return { name: options.name ?? basename(where), format: format.name, ...builder.finish() };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${where}: ${error.message}`) : fileError(where, error);
  } finally {
    source.destroy();
  }
}

/** A file's bytes, decompressed if need be. */
export async function* decompressedChunks(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* await decompress(createReadStream(path));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : fileError(path, error);
  }
}

/** Raised whenever the same input and options would give other references, so that stored results are not reused. */
export const READER_VERSION = 1;
