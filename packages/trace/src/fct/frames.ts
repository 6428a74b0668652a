import { brotliDecompress, crc32 } from "node:zlib";
import { InputError } from "@faultcurve/core";
import type { ByteReader } from "../binary/bytes.ts";
import { MAX_FRAME_BYTES } from "./layout.ts";

export const damaged = (cause: string): InputError => new InputError(`the .fct data is damaged: ${cause}`);
export const cutShort = (): InputError => new InputError("the .fct data is cut short");

/** Gives undefined for a failure, so that it can be left to run ahead with nobody waiting on it. */
export function expand(stored: Buffer, expectedBytes?: number): Promise<Buffer | undefined> {
  const room = { maxOutputLength: expectedBytes ?? MAX_FRAME_BYTES, chunkSize: 64 + (expectedBytes ?? 2 ** 14) };
  return new Promise((resolve) =>
    brotliDecompress(stored, room, (error, content) =>
      resolve(error || content.length !== (expectedBytes ?? content.length) ? undefined : content),
    ),
  );
}

export class FrameReader {
  private readonly input: ByteReader;
  private checksum = 0;

  constructor(input: ByteReader) {
    this.input = input;
  }

  /** The next frame, checked but still compressed. */
  async stored(): Promise<Buffer> {
    const head = await this.input.take(8);
    if (head.length < 8) throw cutShort();
    const length = head.readUInt32LE(0);
    if (length > MAX_FRAME_BYTES) throw damaged("a frame is too long");
    const stored = await this.input.take(length);
    if (stored.length < length) throw cutShort();
    this.checksum = crc32(stored, this.checksum);
    if (this.checksum !== head.readUInt32LE(4)) throw damaged("a checksum does not match");
    return stored;
  }

  async bytes(expectedBytes?: number): Promise<Buffer> {
    const content = await expand(await this.stored(), expectedBytes);
    if (!content) throw damaged("a frame does not decompress");
    return content;
  }

  async json(): Promise<unknown> {
    const content = await this.bytes();
    try {
      return JSON.parse(content.toString());
    } catch {
      throw damaged("a frame is not JSON");
    }
  }

  async expectEnd(): Promise<void> {
    if ((await this.input.take(1)).length > 0) throw damaged("something follows its end");
  }
}
