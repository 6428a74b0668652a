import { after, Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";

const NONE = -1;
const TOP_HALF: u64 = 0xffffffff00000000;

/**
 * Aging fed at ticks. Counters change only at a tick, and a new page starts at zero. So between two ticks the hand
 * reads each counter on its first lap alone, and after that goes round the frames that it has already emptied.
 */
export class AgingLane extends Lane {
  private readonly bits: i32;
  private readonly pageIn: StaticArray<Page>;
  private readonly ticksAtLoad: StaticArray<i64>;
  private readonly emptied: StaticArray<i32>;
  private emptiedCount: i32 = 0;
  private nextEmptied: i32 = 0;
  /** The frames left in the first lap since tick number `ticksSeen`. */
  private unread: i32 = 0;
  private ticksSeen: i64 = -1;
  private hand: i32 = 0;

  constructor(frames: i32, settings: Settings) {
    super(frames);
    this.bits = settings.bits;
    this.pageIn = new StaticArray<Page>(frames);
    this.ticksAtLoad = new StaticArray<i64>(frames);
    this.emptied = new StaticArray<i32>(frames);
  }

  fill(page: Page, ticks: i64): void {
    this.load(this.filled, page, ticks);
  }

  @inline replace(page: Page, _bit: u64, ticks: i64): Page {
    if (this.ticksSeen !== ticks) {
      this.ticksSeen = ticks;
      this.unread = this.frames;
      this.emptiedCount = 0;
      this.nextEmptied = 0;
    }
    let frame = this.unread > 0 ? this.continueFirstLap(ticks) : NONE;
    if (frame !== NONE) this.emptied[this.emptiedCount++] = frame;
    else {
      frame = this.emptied[this.nextEmptied];
      this.nextEmptied = after(this.nextEmptied, this.emptiedCount);
    }
    const victim = this.pageIn[frame];
    this.load(frame, page, ticks);
    this.hand = after(frame, this.frames);
    return victim;
  }

  /** The next frame at zero. If the lap ends without one: the first of the lowest, unless a frame has been emptied. */
  @inline private continueFirstLap(ticks: i64): i32 {
    let frame = this.hand;
    let lowest = frame;
    let lowestCounter = u32.MAX_VALUE;
    let unread = this.unread;
    do {
      const counter = this.counter(frame, ticks);
      lowest = select(frame, lowest, counter < lowestCounter);
      lowestCounter = min(counter, lowestCounter);
      frame = after(frame, this.frames);
    } while (--unread > 0 && lowestCounter > 0);
    this.unread = unread;
    return lowestCounter === 0 || this.emptiedCount === 0 ? lowest : NONE;
  }

  /** In the top bits of the word: the page's history, as far back as it has been in this frame. */
  @inline private counter(frame: i32, ticks: i64): u32 {
    const width = min(ticks - this.ticksAtLoad[frame], <i64>this.bits);
    return this.pageIn[frame].record.history(ticks) & <u32>(TOP_HALF >>> width);
  }

  @inline private load(frame: i32, page: Page, ticks: i64): void {
    this.pageIn[frame] = page;
    this.ticksAtLoad[frame] = ticks;
  }
}
