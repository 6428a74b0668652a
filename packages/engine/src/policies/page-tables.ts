import type { Mmu } from "../policy.ts";
import { lowestBit } from "../structures/bits.ts";

/** A stretch of a table is busy if it has a used page for each cache line, which holds so many entries. */
const ENTRIES_A_LINE = 8;

/**
 * How MGLRU finds used pages by their addresses. A policy knows none, so pages are taken to lie in the order of their
 * ids, which is that of their first use. `found` is told of each page with R set, and must clear it.
 */
export class PageTables {
  private readonly mmu: Mmu;
  private readonly entries: number;
  private readonly found: (frame: number) => void;
  /** A bit for each page. */
  private readonly resident: Int32Array;
  /** The tables that the next walk visits, and the one after: at first all. The kernel has two Bloom filters for this. */
  private busy: Uint8Array;
  private busyLater: Uint8Array;
  private walkedAt = -1;

  constructor(mmu: Mmu, entries: number, found: (frame: number) => void) {
    this.mmu = mmu;
    this.entries = entries;
    this.found = found;
    this.resident = new Int32Array((mmu.pages + 31) >> 5);
    this.busy = new Uint8Array(Math.ceil(mmu.pages / entries)).fill(1);
    this.busyLater = this.busy.slice();
  }

  /** The page has come or gone. */
  flip(page: number): void {
    this.resident[page >> 5] ^= 1 << page;
  }

  /** A process that has not run since the last walk is passed over. */
  walk(): void {
    const { busy, busyLater, entries, mmu } = this;
    for (let table = 0; table < busy.length && mmu.now !== this.walkedAt; table++) {
      const end = Math.min((table + 1) * entries, mmu.pages);
      busyLater[table] = Number(busy[table] === 1 && this.visit(table * entries, end, 0));
    }
    this.walkedAt = mmu.now;
    this.busy = busyLater;
    this.busyLater = busy;
  }

  /** Visits `width` entries around a page that has just been found used, within its table. */
  lookAround(page: number, width: number): void {
    const table = Math.floor(page / this.entries);
    const end = Math.min((table + 1) * this.entries, this.mmu.pages);
    const from = Math.max(table * this.entries, Math.min(page - (width >> 1), end - width));
    if (this.visit(from, Math.min(from + width, end), 1)) this.busy[table] = 1;
  }

  /** Says whether the stretch was busy, with `known` used pages found in it before. */
  private visit(from: number, to: number, known: number): boolean {
    const { mmu, resident } = this;
    let used = known;
    for (let word = from >> 5, mask = -1 << from; 32 * word < to; word++, mask = -1) {
      for (let bits = resident[word] & mask; bits !== 0; bits &= bits - 1) {
        const page = 32 * word + lowestBit(bits);
        if (page >= to) break;
        const frame = mmu.frameOf(page);
        if (!mmu.referenced(frame)) continue;
        this.found(frame);
        used++;
      }
    }
    return used * ENTRIES_A_LINE >= to - from;
  }
}
