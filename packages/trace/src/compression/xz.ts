import { ReadableStream as WebStream } from "node:stream/web";
import { InputError, messageOf } from "@faultcurve/core";
import xzDecompress from "xz-decompress";
import type { Chunks } from "../chunks.ts";

/** By XZ Embedded's error code. */
const CAUSES: Record<string, string> = {
  6: "uses an option that is not supported; pipe it in through `xz -dc`, with - as the trace",
  8: "is cut short",
};

/** The decoder takes an empty chunk for the end of the file. */
async function* withoutEmpty(chunks: Chunks): Chunks {
  for await (const chunk of chunks) if (chunk.length > 0) yield chunk;
}

export async function* unxz(chunks: Chunks): Chunks {
  const source = WebStream.from(withoutEmpty(chunks));
  try {
    yield* new xzDecompress.XzReadableStream(source as ReadableStream<Uint8Array>);
  } catch (error) {
    const code = /error code (\d+)/.exec(messageOf(error))?.[1];
    if (code === undefined) throw error;
    throw new InputError(`the xz data ${CAUSES[code] ?? `is damaged (error ${code})`}`);
  }
}
