import { promisify } from "node:util";
import { brotliCompress, constants, crc32 } from "node:zlib";
import { InputError } from "@faultcurve/core";
import type { Chunks } from "../chunks.ts";
import type { Trace } from "../trace.ts";
import {
  FLAG_BITS,
  type Header,
  MAGIC,
  MAX_FRAME_BYTES,
  PAGES_PER_BLOCK,
  REFERENCES_PER_BLOCK,
  symbolArrayFor,
  VERSION,
} from "./layout.ts";

const compress = promisify(brotliCompress);
// A window that spans a block finds a program's loops. Higher qualities take twice as long to save a twentieth.
const params = { [constants.BROTLI_PARAM_QUALITY]: 5, [constants.BROTLI_PARAM_LGWIN]: 22 };

const json = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));
const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

function symbolsOf({ ids, flags, pages }: Trace, start: number): Buffer {
  const symbols = new (symbolArrayFor(pages))(Math.min(REFERENCES_PER_BLOCK, ids.length - start));
  for (let at = 0; at < symbols.length; at++) symbols[at] = (ids[start + at] << FLAG_BITS) | flags[start + at];
  return bytesOf(symbols);
}

function* contentsOf(trace: Trace): Iterable<Buffer> {
  const { ids, pages, labels, pageSize, spaceNames, sample, split } = trace;
  const labelled = labels !== undefined;
  yield json({ references: ids.length, pages, labelled, pageSize, spaceNames, sample, split } satisfies Header);
  for (let start = 0; start < pages; start += PAGES_PER_BLOCK) {
    const end = start + PAGES_PER_BLOCK;
    const steps = trace.pageNumbers.subarray(start, end).map((number, at, all) => number - (all[at - 1] ?? 0n));
    yield Buffer.concat([bytesOf(steps), bytesOf(trace.spaces.subarray(start, end))]);
    if (labels) yield json(labels.slice(start, end));
  }
  for (let start = 0; start < ids.length; start += REFERENCES_PER_BLOCK) yield symbolsOf(trace, start);
}

export async function* writeFct(trace: Trace): Chunks {
  yield Buffer.concat([Buffer.from(MAGIC), bytesOf(Uint32Array.of(VERSION))]);
  let checksum = 0;
  for (const content of contentsOf(trace)) {
    if (content.length > MAX_FRAME_BYTES / 2) throw new InputError(`${trace.name}: its names are too long for .fct`);
    const stored = await compress(content, { params, chunkSize: 2 ** 18 });
    checksum = crc32(stored, checksum);
    yield Buffer.concat([bytesOf(Uint32Array.of(stored.length, checksum)), stored]);
  }
}
