import { InputError } from "./errors.ts";
import { MAX_REFERENCES, requireMemory } from "./limits.ts";
import { PageTable } from "./page-table.ts";
import { bytesPerId, idArrayFor, type PageIds, sharedReferences, type Trace } from "./trace.ts";
import { formatCount } from "./units.ts";

const BLOCK_LENGTH = 2 ** 20;

/** Gathers references in blocks, since the length and the width of an id are known only at the end. */
export class Collector {
  readonly table = new PageTable();
  private readonly blocks: { ids: PageIds; flags: Uint8Array }[] = [];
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

  finish(): Pick<Trace, "ids" | "flags" | "pages" | "pageNumbers" | "spaces"> {
    this.storeBlock();
    const references = sharedReferences(this.stored, this.table.size);
    let at = 0;
    for (const block of this.blocks.splice(0)) {
      references.ids.set(block.ids, at);
      references.flags.set(block.flags, at);
      at += block.ids.length;
    }
    return { ...references, ...this.table.entries() };
  }

  private storeBlock(): void {
    const pages = this.table.size;
    const ids = new (idArrayFor(pages))(new ArrayBuffer(this.filled * bytesPerId(pages)));
    ids.set(this.ids.subarray(0, this.filled));
    this.blocks.push({ ids, flags: this.flags.slice(0, this.filled) });
    this.stored += this.filled;
    this.filled = 0;
    const remedy = "use a part of the trace";
    if (this.stored > MAX_REFERENCES) throw new InputError(`over ${formatCount(MAX_REFERENCES)} references; ${remedy}`);
    requireMemory(this.stored * (bytesPerId(pages) + 1), "holding the trace", remedy);
  }
}
