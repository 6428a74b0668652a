import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { fileError, InputError, quote } from "@faultcurve/core";
import { keyOffers } from "./binary/keys.ts";
import { type TraceBody, TraceBuilder } from "./builder.ts";
import { type Peeked, peek } from "./chunks.ts";
import { decompress } from "./compression/index.ts";
import { afterTitles, preambleEnd, recogniseBinary, recogniseText } from "./detect.ts";
import { doubtsAbout } from "./doubts.ts";
import type { FirstRecord } from "./first-records.ts";
import type { Format, TextFormat } from "./format.ts";
import { formatNamed } from "./formats/index.ts";
import { checkReadOptions, type ReadOptions } from "./options.ts";
import { asPlainText, looksBinary } from "./text/encoding.ts";
import { LineReader } from "./text/lines.ts";
import { afterCounts, refuseCounts, refuseLoneCount } from "./text/preamble.ts";
import { HEAD_BYTES, sampleOf } from "./text/sample.ts";
import { readInParts } from "./text/split.ts";
import type { Trace } from "./trace.ts";
import { Undecided } from "./undecided.ts";

/** Advice is tried on this much, which is still a whole sample if it is UTF-16. */
const TRIAL_BYTES = 3 * HEAD_BYTES;
const BARE_FORMATS = ["pages", "string"];

/** `path` is given if the input is that file's own bytes, which may then be read in parts instead. */
async function readText(
  input: Peeked,
  known: TextFormat | undefined,
  builder: TraceBuilder,
  path?: string,
): Promise<[Format, TraceBody]> {
  const { options } = builder;
  const text = await asPlainText(input);
  if (looksBinary(text.head)) {
    if (known) throw new InputError(`is binary, not ${known.name} text`);
    throw new Undecided(
      "is binary, and not in any known trace format; --record-bytes and --id-column describe any records",
      keyOffers(input.head),
    );
  }
  const lines = sampleOf(text.head, options.skipLines);
  if (lines.lines.length === 0) throw new InputError("holds no references, only blank lines or comments at its start");
  // Only where the user has not said how the file begins may a line of numbers be a count.
  const mayCount = known === undefined && options.skipLines === undefined && options.skip === undefined;
  const whole = mayCount ? afterCounts(lines) : lines;
  const format = known ?? recogniseText(whole, options);
  if (format.kind === "table") {
    await format.read(text.chunks, builder, whole);
    return [format, builder.finish()];
  }
  const sample = options.unit === "name" ? whole : afterTitles(format, whole);
  const countHides = mayCount && whole === lines && BARE_FORMATS.includes(format.name);
  if (countHides && !(options.skipBadLines && format.name === "pages")) refuseCounts(sample);
  for (const title of sample.titles) builder.notes.add(`skipped the heading ${quote(title)}`);
  builder.badLines.preambleEnd = preambleEnd(format, sample);
  const reader = new LineReader(format, builder, sample);
  const done = text === input && path !== undefined && (await readInParts({ path, format, sample }, reader, builder));
  if (!done) await reader.read(text.chunks);
  if (countHides && !builder.selection.full) refuseLoneCount(sample, builder.seen);
  return [format, builder.finish()];
}

async function readBody(input: Peeked, builder: TraceBuilder, path?: string): Promise<[Format, TraceBody]> {
  if (input.head.length === 0) throw new InputError("is empty");
  const { format = builder.options.recordBytes === undefined ? undefined : "binary" } = builder.options;
  const known = format === undefined ? recogniseBinary(input.head) : formatNamed(format);
  if (known?.kind !== "binary") return readText(input, known, builder, path);
  return [known, await known.read(input.chunks, builder, input.head)];
}

async function readOrAdvise(input: Peeked, builder: TraceBuilder, path?: string): Promise<[Format, TraceBody]> {
  try {
    return await readBody(input, builder, path);
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    const { withAdvice } = await import("./advice.ts");
    throw await withAdvice(error, input.head, input.head.length < TRIAL_BYTES, (head, offered) => {
      const trial = new TraceBuilder(checkReadOptions({ ...builder.options, ...offered }));
      return { builder: trial, done: readBody(head, trial) };
    });
  }
}

function withPath(where: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${where}: ${error.message}`) : fileError(where, error);
}

/** Reads a trace file, or standard input for `-`. The text is streamed, never held. */
export async function readTrace(path: string, given: ReadOptions = {}): Promise<Trace> {
  return (await inspectTrace(path, given)).trace;
}

/** The trace, and the first records that gave references. */
export async function inspectTrace(
  path: string,
  given: ReadOptions = {},
): Promise<{ trace: Trace; records: FirstRecord[] }> {
  const options = checkReadOptions(given);
  const where = path === "-" ? "stdin" : path;
  const source = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 20 });
  try {
    const stored = await peek(source, HEAD_BYTES);
    const input = await decompress(stored);
    const plainFile = input === stored && path !== "-" ? path : undefined;
    const builder = new TraceBuilder(options);
    const [format, body] = await readOrAdvise(await peek(input.chunks, TRIAL_BYTES), builder, plainFile).finally(
      input.close,
    );
    const notes = [...body.notes, ...doubtsAbout(body, format, options)];
    const trace = { name: options.name ?? basename(where), format: format.name, ...body, notes };
    return { trace, records: builder.firstRecords.records };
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
