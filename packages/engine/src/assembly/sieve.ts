import { Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";

/** A singly linked queue of frames from oldest to newest, which starts at a spare node, number `frames`. */
export class SieveLane extends Lane {
  private readonly pageIn: StaticArray<Page>;
  private readonly newer: StaticArray<i32>;
  private newest: i32;
  /** The node just before the hand. */
  private behind: i32;

  constructor(frames: i32, _settings: Settings) {
    super(frames);
    this.pageIn = new StaticArray<Page>(frames);
    this.newer = new StaticArray<i32>(frames + 1);
    this.newest = frames;
    this.behind = frames;
  }

  fill(page: Page, _ticks: i64): void {
    this.append(this.filled, page, this.newest);
  }

  @inline replace(page: Page, bit: u64, _ticks: i64): Page {
    const pageIn = this.pageIn;
    const newer = this.newer;
    const newest = this.newest;
    const start = this.frames;
    let behind = this.behind;
    let frame = newer[behind];
    let victim = pageIn[frame];
    while (victim.referenced & bit) {
      victim.referenced ^= bit;
      behind = select(start, frame, frame === newest);
      frame = newer[behind];
      victim = pageIn[frame];
    }
    newer[behind] = newer[frame];
    this.behind = select(start, behind, frame === newest);
    this.append(frame, page, select(behind, newest, frame === newest));
    return victim;
  }

  @inline private append(frame: i32, page: Page, last: i32): void {
    this.pageIn[frame] = page;
    this.newer[last] = frame;
    this.newest = frame;
  }
}
