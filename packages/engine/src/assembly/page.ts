const PAGE_BYTES = 64;
const CURRENT_PERIOD: u64 = 1 << 32;

/** What all lanes know of a page, in one cache line. Bit i of each vector belongs to lane i. */
@unmanaged
export class PageRecord {
  absent!: v128;
  referenced!: v128;
  modified!: v128;
  /** Whether it was used in each period of the timer: `lastPeriod` in bit 32, and earlier ones below. */
  private periodsUsed!: u64;
  /** How many ticks came before its last use. */
  lastPeriod!: i64;

  /** Sets M in every lane if `write` is 1. If it is 0 the store falls on R, just before M, which spares a branch. */
  @inline markWrite(write: usize): void {
    store<v128>(changetype<usize>(this) + sizeof<v128>() * write, i64x2.splat(-1), offsetof<PageRecord>("referenced"));
  }

  @inline markPeriod(ticks: i64): void {
    this.periodsUsed = this.periodsUpTo(ticks) | CURRENT_PERIOD;
    this.lastPeriod = ticks;
  }

  /** Whether it had been used at each of the last 32 ticks, the latest in the top bit. */
  @inline history(ticks: i64): u32 {
    return <u32>this.periodsUpTo(ticks);
  }

  @inline seenBy(group: usize): Page {
    return changetype<Page>(changetype<usize>(this) + sizeof<u64>() * group);
  }

  /** The shift is made here, so that a tick need not visit any page. */
  @inline private periodsUpTo(ticks: i64): u64 {
    return this.periodsUsed >>> min(ticks - this.lastPeriod, 63);
  }
}

/** The address of so many blank records, each aligned to its size. */
export function newRecords(pages: i32): usize {
  const unaligned = changetype<usize>(new StaticArray<u8>((pages + 1) * PAGE_BYTES));
  return (unaligned + PAGE_BYTES - 1) & ~(PAGE_BYTES - 1);
}

export function recordAt(records: usize, id: i32): PageRecord {
  return changetype<PageRecord>(records + id * PAGE_BYTES);
}

/** One group's half of each vector in a record. Single bits are quicker to reach in a plain word. */
@unmanaged
export class Page {
  absent!: u64;
  protected betweenAbsentAndReferenced!: u64;
  referenced!: u64;
  protected betweenReferencedAndModified!: u64;
  modified!: u64;

  @inline get record(): PageRecord {
    return changetype<PageRecord>(changetype<usize>(this) & ~(PAGE_BYTES - 1));
  }
}
