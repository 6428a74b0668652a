import { after, Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";

export class FifoLane extends Lane {
  readonly pageIn: StaticArray<Page>;
  hand: i32 = 0;

  constructor(frames: i32, _settings: Settings) {
    super(frames);
    this.pageIn = new StaticArray<Page>(frames);
  }

  fill(page: Page, _ticks: i64): void {
    this.pageIn[this.filled] = page;
  }

  @inline replace(page: Page, _bit: u64, _ticks: i64): Page {
    const pageIn = this.pageIn;
    const hand = this.hand;
    const victim = pageIn[hand];
    pageIn[hand] = page;
    this.hand = after(hand, this.frames);
    return victim;
  }
}
