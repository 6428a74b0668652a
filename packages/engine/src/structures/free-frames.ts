import { FrameSet } from "./frame-set.ts";

/** The frames that hold no page, which at first is all of them. */
export class FreeFrames {
  count: number;
  /** No frame from here on has ever been taken. */
  untouched = 0;
  private readonly set: FrameSet;
  /** No frame below this is free. */
  private floor = 0;

  constructor(frames: number) {
    this.count = frames | 0;
    this.set = new FrameSet(frames);
    this.set.addAll();
  }

  add(frame: number): void {
    this.set.add(frame);
    this.count++;
    this.floor = Math.min(this.floor, frame);
  }

  /** There must be one. */
  takeLowest(): number {
    const frame = this.set.firstFrom(this.floor);
    this.set.delete(frame);
    this.count--;
    this.floor = frame;
    this.untouched = Math.max(this.untouched, frame + 1);
    return frame;
  }
}
