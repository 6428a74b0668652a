import { Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";
import { Sfc32 } from "./sfc32";

export class RandomLane extends Lane {
  private readonly random: Sfc32;
  private readonly pageIn: StaticArray<Page>;

  constructor(frames: i32, settings: Settings) {
    super(frames);
    this.random = new Sfc32(settings.seed, frames);
    this.pageIn = new StaticArray<Page>(frames);
  }

  fill(page: Page, _ticks: i64): void {
    this.pageIn[this.filled] = page;
  }

  @inline replace(page: Page, _bit: u64, _ticks: i64): Page {
    const frame = this.random.below(this.frames);
    const victim = this.pageIn[frame];
    this.pageIn[frame] = page;
    return victim;
  }
}
