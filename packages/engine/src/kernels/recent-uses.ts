import type { PageIds, References } from "@faultcurve/trace";
import { PAGE_RECORD, USES } from "./lanes.ts";

export const ENTRY = 3;
export const ENTRY_PAGE = 0;
/** Counted from 1, as `mmu.now` is once the reference is complete. */
export const ENTRY_TIME = 1;
/** Which of its page's uses it was. */
const ENTRY_USE = 2;

/**
 * Each page's last few references, in the order in which they were made. All lanes share it. It is brought up to date
 * only when a lane asks, and an entry that newer ones have displaced is dropped by the first reading that passes it.
 */
export class RecentUses {
  readonly entries: Int32Array;
  /** Where the entries end. */
  end = ENTRY;
  private readonly ids: PageIds;
  private readonly records: Int32Array;
  private readonly kept: number;
  /** The words that all entries take when none is displaced. */
  private readonly mostLive: number;
  /** How many references have been listed, in all and to each page. */
  private listed = 0;
  private readonly usesListed: Int32Array;
  /** No entry from here on is displaced. */
  private soundFrom = ENTRY;

  /** `records` are those of the lanes' pass, and `kept` is the number of references to keep for each page. */
  constructor(trace: References, records: Int32Array, kept: number) {
    this.ids = trace.ids;
    this.records = records;
    this.kept = kept;
    this.mostLive = ENTRY * Math.min(trace.pages * kept, trace.ids.length);
    // The first entry has the time 0, which stops every search. The last is room to write one that is not kept.
    this.entries = new Int32Array(ENTRY + 3 * this.mostLive + ENTRY);
    this.usesListed = new Int32Array(trace.pages);
  }

  /** Where the entries after time `since` begin. The pass must have made `now` references, or be making the next. */
  after(since: number, now: number): number {
    if (this.listed !== now) this.listUpTo(now);
    const { entries } = this;
    let start = this.end;
    while (entries[start - ENTRY + ENTRY_TIME] > since) start -= ENTRY;
    if (start < this.soundFrom) this.dropDisplaced(start);
    return start;
  }

  private listUpTo(now: number): void {
    if (this.end > 2 * this.mostLive) this.dropDisplaced(ENTRY);
    const { entries, ids, records, usesListed, kept } = this;
    let { end } = this;
    this.soundFrom = end;
    for (let time = this.listed; time < now; time++) {
      const page = ids[time];
      const use = ++usesListed[page];
      entries[end + ENTRY_PAGE] = page;
      entries[end + ENTRY_TIME] = time + 1;
      entries[end + ENTRY_USE] = use;
      // Whether it stays cannot be predicted, so a mask stands in for the branch.
      end += ENTRY & ((records[page * PAGE_RECORD + USES] - use - kept) >> 31);
    }
    this.end = end;
    this.listed = now;
  }

  private dropDisplaced(start: number): void {
    const { entries, records, kept } = this;
    let end = start;
    for (let at = start, last = this.end; at < last; at += ENTRY) {
      const page = entries[at + ENTRY_PAGE];
      const use = entries[at + ENTRY_USE];
      entries[end + ENTRY_PAGE] = page;
      entries[end + ENTRY_TIME] = entries[at + ENTRY_TIME];
      entries[end + ENTRY_USE] = use;
      end += ENTRY & ((records[page * PAGE_RECORD + USES] - use - kept) >> 31);
    }
    this.end = end;
    this.soundFrom = start;
  }
}
