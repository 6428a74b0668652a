/// <reference lib="es2024.arraybuffer" />
import { InputError } from "./errors.ts";
import { MAX_REFERENCES, requireMemory } from "./limits.ts";
import { type PageEntries, PageTable } from "./page-table.ts";
import { bytesPerId, idArrayFor, type PageIds, type References, sharedReferences } from "./trace.ts";
import { formatCount } from "./units.ts";

const BLOCK_LENGTH = 2 ** 18;

/** The ids and then the flags of some references. The buffer is resizable, so that it can be freed at once. */
interface Block {
  buffer: ArrayBuffer;
  length: number;
  /** The pages known when it was stored, which set the width of its ids. */
  pages: number;
}

export interface Collected extends PageEntries {
  blocks: Block[];
}

function arraysOf({ buffer, length, pages }: Block): { ids: PageIds; flags: Uint8Array } {
  const ids = new (idArrayFor(pages))(buffer, 0, length);
  return { ids, flags: new Uint8Array(buffer, ids.byteLength, length) };
}

/** Refuses a trace that is too long to hold. `held` of its references are in memory already. */
export function requireRoom(references: number, pages: number, held = 0): void {
  const remedy = "use --limit for a part of the trace, or --sample for an estimate";
  if (references > MAX_REFERENCES) throw new InputError(`over ${formatCount(MAX_REFERENCES)} references; ${remedy}`);
  requireMemory((references - held) * (bytesPerId(pages) + 1), "holding the trace", remedy);
}

/** Gathers references in blocks, since the length and the width of an id are known only at the end. */
export class Collector {
  readonly table = new PageTable();
  private readonly blocks: Block[] = [];
  private readonly ids = new Uint32Array(BLOCK_LENGTH);
  private readonly flags = new Uint8Array(BLOCK_LENGTH);
  private filled = 0;
  private stored = 0;

  get length(): number {
    return this.stored + this.filled;
  }

  add(id: number, flags: number): void {
    this.ids[this.filled] = id;
    this.flags[this.filled] = flags;
    if (++this.filled === BLOCK_LENGTH) this.storeBlock();
  }

  handOver(): Collected {
    this.storeBlock();
    return { blocks: this.blocks.splice(0), ...this.table.entries() };
  }

  /** Adds another collector's references under this one's ids. `spaces` translates its spaces, if it has named any. */
  append(other: Collected, spaces: readonly number[]): void {
    const halves = new Int32Array(other.pageNumbers.buffer);
    // Its ids are in order of first use, so adding its pages in that order keeps ours so too.
    const ownIds = other.spaces.map((space, id) =>
      this.table.idOf(spaces[space] ?? 0, halves[2 * id + 1], halves[2 * id]),
    );
    this.storeBlock();
    for (const block of other.blocks) {
      const { ids } = this;
      const theirs = arraysOf(block);
      ids.set(theirs.ids);
      this.flags.set(theirs.flags);
      for (let at = 0; at < block.length; at++) ids[at] = ownIds[ids[at]];
      block.buffer.resize(0);
      this.filled = block.length;
      this.storeBlock();
    }
  }

  /** Each block is freed as it is copied, so the trace is never held twice. */
  finish(): References & PageEntries {
    const { blocks, ...entries } = this.handOver();
    const references = sharedReferences(this.stored, this.table.size);
    let at = 0;
    for (const block of blocks) {
      const { ids, flags } = arraysOf(block);
      references.ids.set(ids, at);
      references.flags.set(flags, at);
      at += block.length;
      block.buffer.resize(0);
    }
    return { ...references, ...entries };
  }

  private storeBlock(): void {
    const length = this.filled;
    const pages = this.table.size;
    if (length === 0) return;
    // Asks for an eighth more than is held, so that the refusal comes while there is still memory to make it.
    requireRoom(this.stored + length, pages, (this.stored * 7) / 8);
    const bytes = length * (bytesPerId(pages) + 1);
    const block = { buffer: new ArrayBuffer(bytes, { maxByteLength: bytes }), length, pages };
    const { ids, flags } = arraysOf(block);
    ids.set(this.ids.subarray(0, length));
    flags.set(this.flags.subarray(0, length));
    this.blocks.push(block);
    this.stored += length;
    this.filled = 0;
  }
}
