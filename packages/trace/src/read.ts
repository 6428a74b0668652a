import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { fileError, InputError, quote } from "@faultcurve/core";
import { type TraceBody, TraceBuilder } from "./builder.ts";
import { type Peeked, peek } from "./chunks.ts";
import { decompress } from "./compression/index.ts";
import { afterTitles, recogniseBinary, recogniseText } from "./detect.ts";
import { doubtsAbout } from "./doubts.ts";
import type { Format } from "./format.ts";
import { formatNamed } from "./formats/index.ts";
import { checkReadOptions, type Reading, type ReadOptions } from "./options.ts";
import { asPlainText, looksBinary } from "./text/encoding.ts";
import { LineReader } from "./text/lines.ts";
import { HEAD_BYTES, sampleOf } from "./text/sample.ts";
import { readInParts } from "./text/split.ts";
import type { Trace } from "./trace.ts";

/** `path` is given if the input is that file's own bytes, which may then be read in parts instead. */
async function readBody(input: Peeked, options: Reading, path?: string): Promise<[Format, TraceBody]> {
  const builder = new TraceBuilder(options);
  if (input.head.length === 0) throw new InputError("is empty");
  const known = options.format === undefined ? recogniseBinary(input.head) : formatNamed(options.format);
  if (known?.kind === "binary") return [known, await known.read(input.chunks, builder)];

  const text = await asPlainText(input);
  if (looksBinary(text.head)) {
    throw new InputError(known ? `is binary, not ${known.name} text` : "is binary, and not in any known trace format");
  }
  const whole = sampleOf(text.head);
  if (whole.lines.length === 0) throw new InputError("holds no references, only blank lines or comments at its start");
  const format = known ?? recogniseText(whole, options);
  if (format.kind === "table") {
    await format.read(text.chunks, builder, whole);
    return [format, builder.finish()];
  }
  const sample = options.unit === "name" ? whole : afterTitles(format, whole);
  for (const title of sample.titles) builder.notes.add(`skipped the heading ${quote(title)}`);
  const reader = new LineReader(format, builder, sample);
  const done = text === input && path !== undefined && (await readInParts({ path, format, sample }, reader, builder));
  if (!done) await reader.read(text.chunks);
  return [format, builder.finish()];
}

function withPath(where: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${where}: ${error.message}`) : fileError(where, error);
}

/** Reads a trace file, or standard input for `-`. The text is streamed, never held. */
export async function readTrace(path: string, given: ReadOptions = {}): Promise<Trace> {
  const options = checkReadOptions(given);
  const where = path === "-" ? "stdin" : path;
  const source = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
  try {
    const stored = await peek(source, HEAD_BYTES);
    const input = await decompress(stored);
    const plainFile = input === stored && path !== "-" ? path : undefined;
    const [format, body] = await readBody(input, options, plainFile).finally(input.close);
    const notes = [...body.notes, ...doubtsAbout(body, format, options)];
    return { name: options.name ?? basename(where), format: format.name, ...body, notes };
  } catch (error) {
    throw withPath(where, error);
  } finally {
    source.destroy();
  }
}

/** A file's bytes, decompressed if need be. */
export async function* decompressedChunks(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* (await decompress(await peek(createReadStream(path), HEAD_BYTES))).chunks;
  } catch (error) {
    throw withPath(path, error);
  }
}
