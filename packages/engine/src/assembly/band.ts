import { GROUP_LANES, Group } from "./group";
import { Lane } from "./lane";
import { newRecords, PageRecord, recordAt } from "./page";
import { Settings } from "./settings";

/** The host copies the trace here, and the digests of its slices, a piece at a time. Ids may be a word wide. */
export const PIECE = 16384;
export const IDS = memory.data(4 * PIECE, 16);
export const FLAGS = memory.data(PIECE, 16);
export const DIGESTS = memory.data(4 * PIECE, 16);
const WRITE = 1;

/** Up to 128 memories on one pass over the trace. A hit in all of them is one test and two stores. */
export class Band {
  private readonly low: Group;
  private readonly high: Group;
  private readonly settings: Settings;
  private readonly records: usize;
  private ticks: i64 = 0;
  private untilTick: i32 = 0;

  constructor(low: Group, high: Group, settings: Settings, pages: i32, lanes: i32) {
    this.low = low;
    this.high = high;
    this.settings = settings;
    this.records = newRecords(pages);
    const everyLane = i64x2(lowBits(lanes), lowBits(lanes - GROUP_LANES));
    for (let id = 0; id < pages; id++) recordAt(this.records, id).absent = everyLane;
  }

  add(index: i32, frames: i32): void {
    (index < GROUP_LANES ? this.low : this.high).add(frames, this.settings);
  }

  lane(index: i32): Lane {
    return (index < GROUP_LANES ? this.low : this.high).lane(index % GROUP_LANES);
  }

  setTimer(ticks: i64, untilTick: i32): void {
    this.ticks = ticks;
    this.untilTick = untilTick;
  }

  /** Makes the first `length` references of the piece, with any ticks that fall due. */
  run(length: i32, idBytes: i32): void {
    if (this.settings.tick === 0) {
      this.stretch(0, length, idBytes, false);
      return;
    }
    for (let from = 0; from < length; ) {
      const to = from + min(this.untilTick, length - from);
      this.stretch(from, to, idBytes, true);
      this.elapse(to - from);
      from = to;
    }
  }

  /**
   * Takes up to `slices` of `length` references by their digests, the first of which is at `word`. Stops before one
   * that has none, or a fault or a tick inside, and returns how many it took.
   */
  skip(word: i32, slices: i32, length: i32): i32 {
    const timed = this.settings.tick !== 0;
    for (let slice = 0; slice < slices; slice++) {
      const first = word + 1;
      word = first + digestWord(word);
      if (word === first || (timed && this.untilTick < length) || this.anyAbsent(first, word)) return slice;
      for (let entry = first; entry < word; entry++) {
        const record = recordAt(this.records, digestWord(entry) >> 1);
        record.markWrite(digestWord(entry) & WRITE);
        record.referenced = i64x2.splat(-1);
        if (timed) record.markPeriod(this.ticks);
      }
      if (timed) this.elapse(length);
    }
    return slices;
  }

  @inline private anyAbsent(first: i32, end: i32): bool {
    const records = this.records;
    let absent = i64x2.splat(0);
    for (let entry = first; entry < end; entry++) {
      absent = v128.or(absent, recordAt(records, digestWord(entry) >> 1).absent);
    }
    return v128.any_true(absent);
  }

  private elapse(references: i32): void {
    this.untilTick -= references;
    if (this.untilTick > 0) return;
    this.ticks++;
    this.untilTick = this.settings.tick;
  }

  @inline private stretch(from: i32, to: i32, idBytes: i32, timed: bool): void {
    const records = this.records;
    const ticks = this.ticks;
    const idMask = u32.MAX_VALUE >>> (32 - 8 * idBytes);
    for (let time = from; time < to; time++) {
      const record = recordAt(records, load<u32>(time * idBytes, IDS) & idMask);
      let referenced = i64x2.splat(-1);
      if (v128.any_true(record.absent)) referenced = this.fault(record);
      record.markWrite(load<u8>(time, FLAGS) & WRITE);
      record.referenced = referenced;
      if (timed) record.markPeriod(ticks);
    }
  }

  /** Loads the page, clean, wherever it is absent. Returns the lanes in which this reference sets R. */
  private fault(record: PageRecord): v128 {
    const absent = record.absent;
    if (record.seenBy(0).absent !== 0) this.low.fault(record.seenBy(0), this.ticks);
    if (record.seenBy(1).absent !== 0) this.high.fault(record.seenBy(1), this.ticks);
    record.absent = i64x2.splat(0);
    record.modified = v128.andnot(record.modified, absent);
    return this.settings.loadBit ? i64x2.splat(-1) : v128.not(absent);
  }
}

function digestWord(word: i32): i32 {
  return load<i32>(4 * word, DIGESTS);
}

function lowBits(count: i32): i64 {
  return count >= 64 ? -1 : ((<i64>1) << max(count, 0)) - 1;
}
