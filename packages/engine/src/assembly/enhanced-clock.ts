import { after, Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";

const NONE = -1;

export class EnhancedClockLane extends Lane {
  private readonly pageIn: StaticArray<Page>;
  /** From `next` to `end`: the frames that the last lap for dirty pages left at (0,0), as the hand will meet them. */
  private readonly leftClean: StaticArray<i32>;
  private next: i32 = 0;
  private end: i32 = 0;
  private hand: i32 = 0;

  constructor(frames: i32, _settings: Settings) {
    super(frames);
    this.pageIn = new StaticArray<Page>(frames);
    this.leftClean = new StaticArray<i32>(frames);
  }

  fill(page: Page, _ticks: i64): void {
    this.pageIn[this.filled] = page;
  }

  @inline replace(page: Page, bit: u64, _ticks: i64): Page {
    let frame = NONE;
    while (frame === NONE) {
      frame = this.lapForClean(bit);
      if (frame === NONE) frame = this.lapForDirty(bit);
    }
    const victim = this.pageIn[frame];
    this.pageIn[frame] = page;
    this.hand = after(frame, this.frames);
    return victim;
  }

  @inline private lapForClean(bit: u64): i32 {
    while (this.next < this.end) {
      const frame = this.leftClean[this.next++];
      const page = this.pageIn[frame];
      if (((page.referenced | page.modified) & bit) === 0) return frame;
    }
    return NONE;
  }

  @inline private lapForDirty(bit: u64): i32 {
    this.next = 0;
    this.end = 0;
    let frame = this.hand;
    do {
      const page = this.pageIn[frame];
      if ((page.referenced & bit) === 0) return frame;
      page.referenced ^= bit;
      this.leftClean[this.end] = frame;
      this.end += i32((page.modified & bit) === 0);
      frame = after(frame, this.frames);
    } while (frame !== this.hand);
    return NONE;
  }
}
