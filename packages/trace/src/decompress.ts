import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { type Chunks, peek, startsWith } from "./chunks.ts";
import { InputError, messageOf } from "./errors.ts";

async function* gunzip(chunks: Chunks): Chunks {
  try {
    // A failure on either side destroys the stream that is being read here, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunks), createGunzip({ chunkSize: 2 ** 20 }), () => {});
  } catch (error) {
    throw new InputError(`the gzip data is cut short or damaged (${messageOf(error)})`);
  }
}

export async function decompress(source: Chunks): Promise<Chunks> {
  const { head, chunks } = await peek(source, 2);
  return startsWith(head, [0x1f, 0x8b]) ? gunzip(chunks) : chunks;
}
