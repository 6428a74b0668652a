import xzDecompress from "xz-decompress";
import type { Chunks } from "../chunks.ts";
import { InputError } from "../errors.ts";

/** XZ Embedded as xz-decompress builds it. It is used directly, since the wrapper stops after a file's first stream. */
interface XzEmbedded {
  memory: { buffer: ArrayBuffer };
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, bytes: number): void;
  get_next_output(context: number): number;
}

interface Loader {
  _getModuleInstance(): Promise<void>;
  _moduleInstance: { exports: XzEmbedded };
}

// The words of a context.
const CAPACITY = 0;
const INPUT = 1;
const CONSUMED = 2;
const OUTPUT = 4;
const WRITTEN = 5;

const OK = 0;
const STREAM_END = 1;

/** One stream of a file, which may hold several. */
class XzStream {
  ended = false;
  private readonly xz: XzEmbedded;
  private readonly context: number;

  constructor(xz: XzEmbedded) {
    this.xz = xz;
    this.context = xz.create_context();
  }

  /** Yields what the start of `bytes` decodes to, and returns how many of them it used. */
  *decode(bytes: Uint8Array): Generator<Uint8Array, number> {
    const { xz, context } = this;
    const capacity = this.words()[CAPACITY];
    const piece = bytes.subarray(0, capacity);
    new Uint8Array(xz.memory.buffer).set(piece, this.words()[INPUT]);
    xz.supply_input(context, piece.length);
    for (let more = true; more; ) {
      const result = xz.get_next_output(context);
      if (result !== OK && result !== STREAM_END) {
        throw new InputError(`the xz data is damaged, or uses a rare option (error ${result}); \`xz -t\` tells which`);
      }
      const words = this.words();
      const output = new Uint8Array(xz.memory.buffer).slice(words[OUTPUT], words[OUTPUT] + words[WRITTEN]);
      words[WRITTEN] = 0;
      this.ended = result === STREAM_END;
      more = !this.ended && (words[CONSUMED] < piece.length || output.length === capacity);
      yield output;
    }
    return this.words()[CONSUMED];
  }

  close(): void {
    this.xz.destroy_context(this.context);
  }

  /** Any call may grow the memory and so detach the views of it. */
  private words(): Uint32Array {
    return new Uint32Array(this.xz.memory.buffer, this.context, WRITTEN + 1);
  }
}

export async function* unxz(chunks: Chunks): Chunks {
  // An instance of its own, whose memory goes when the file is read.
  const loader = xzDecompress.XzReadableStream as unknown as Loader;
  await loader._getModuleInstance();
  const xz = loader._moduleInstance.exports;
  let stream = new XzStream(xz);
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      if (!stream.ended) at += yield* stream.decode(chunk.subarray(at));
      // Zeros may pad the space between streams.
      else if (chunk[at] === 0) at++;
      else {
        stream.close();
        stream = new XzStream(xz);
      }
    }
  }
  if (!stream.ended) throw new InputError("the xz data is cut short");
}
