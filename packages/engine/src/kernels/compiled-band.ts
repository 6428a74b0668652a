import type { PageIds, References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import type { Counts } from "../curve.ts";
import type { Assembly, GroupName } from "./assembly.ts";
import { BLOCK, digestsOf, MOST_DIGEST_WORDS } from "./block-digests.ts";
import { type Machine, tickPeriod } from "./machine.ts";

/** Digests cost about two passes to make. A band this wide faults seldom, and is likely to be one of many. */
const LANES_TO_SKIP = 100;

/** Feeds the trace to a band of lanes in WebAssembly, which cannot read it where it lies. */
export class CompiledBand implements Machine {
  private readonly assembly: Assembly;
  private readonly trace: References;
  private readonly lanes: number;
  private readonly band: number;
  /** A band allocates nothing as it runs, so these views of its memory stay valid. */
  private readonly pieces: { ids: PageIds; flags: Uint8Array; digests: Int32Array };

  constructor(assembly: Assembly, group: GroupName, trace: References, choice: Choice, sizes: Float64Array) {
    this.assembly = assembly;
    this.trace = trace;
    this.lanes = sizes.length;
    const loadBit = group !== "sieve" && choice.settings["load-bit"] !== 0;
    assembly.clear();
    const settings = assembly.newSettings(tickPeriod(choice), loadBit, Number(choice.settings.bits), choice.seed ?? 0);
    this.band = assembly.newBand(assembly[group](), assembly[group](), settings, trace.pages, sizes.length);
    for (const [lane, frames] of sizes.entries()) assembly.addLane(this.band, lane, frames);
    const { IDS, FLAGS, DIGESTS, PIECE, memory } = assembly;
    this.pieces = {
      ids: new (trace.ids.constructor as typeof Uint32Array)(memory.buffer as ArrayBuffer, IDS.value, PIECE.value),
      flags: new Uint8Array(memory.buffer, FLAGS.value, PIECE.value),
      digests: new Int32Array(memory.buffer, DIGESTS.value, PIECE.value),
    };
  }

  run(from: number, to: number): void {
    const firstBlock = Math.ceil(from / BLOCK);
    const endBlock = Math.floor(to / BLOCK);
    if (this.lanes < LANES_TO_SKIP || firstBlock >= endBlock) {
      this.runInFull(from, to);
      return;
    }
    const atOnce = Math.floor(this.pieces.digests.length / MOST_DIGEST_WORDS);
    this.runInFull(from, firstBlock * BLOCK);
    for (let block = firstBlock; block < endBlock; block += atOnce) {
      this.runBlocks(block, Math.min(block + atOnce, endBlock));
    }
    this.runInFull(endBlock * BLOCK, to);
  }

  resetCounts(): void {
    for (let lane = 0; lane < this.lanes; lane++) this.assembly.resetCounts(this.band, lane);
  }

  counts(): Counts {
    const column = (name: keyof Counts): Float64Array =>
      new Float64Array(this.lanes).map((_, lane) => this.assembly[name](this.band, lane));
    return { faults: column("faults"), writeBacks: column("writeBacks") };
  }

  /** Only a block in which something happens is run in full. */
  private runBlocks(first: number, end: number): void {
    const { words, starts } = digestsOf(this.trace);
    this.pieces.digests.set(words.subarray(starts[first], starts[end]));
    for (let block = first; block < end; block++) {
      block += this.assembly.skip(this.band, starts[block] - starts[first], end - block, BLOCK);
      if (block < end) this.runInFull(block * BLOCK, (block + 1) * BLOCK);
    }
  }

  private runInFull(from: number, to: number): void {
    const { pieces, trace } = this;
    const width = trace.ids.BYTES_PER_ELEMENT;
    for (let start = from; start < to; start += pieces.flags.length) {
      const end = Math.min(start + pieces.flags.length, to);
      pieces.ids.set(trace.ids.subarray(start, end));
      pieces.flags.set(trace.flags.subarray(start, end));
      this.assembly.run(this.band, end - start, width);
    }
  }
}
