import { pipeline, Readable } from "node:stream";
import { createGunzip, createGzip } from "node:zlib";
import { InputError, messageOf } from "@faultcurve/core";
import type { Chunks } from "../chunks.ts";

// A failure on either side destroys the stream that is being read, so a pipeline's callback has nothing to do.
const ignore = (): void => {};

export async function* gunzip(chunks: Chunks): Chunks {
  try {
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 20 }), ignore);
  } catch (error) {
    throw new InputError(`the gzip data is cut short or damaged (${messageOf(error)})`);
  }
}

export function gzip(chunks: Chunks | Iterable<Uint8Array>): Chunks {
  return pipeline(Readable.from(chunks), createGzip(), ignore);
}
