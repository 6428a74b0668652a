import { after } from "./hand.ts";
import { Lists, NONE } from "./lists.ts";

/** Frames from oldest to newest. They fill in order, so a hand that goes round is enough until a page is removed. */
export class FrameQueue {
  private readonly frames: number;
  private hand = 0;
  private loads = 0;
  private list: Lists | undefined;

  constructor(frames: number) {
    this.frames = frames;
  }

  oldest(): number {
    return this.list ? this.list.oldest() : this.hand;
  }

  /** Makes the oldest frame the newest, and returns it. */
  rotate(): number {
    const frame = this.oldest();
    if (this.list) this.list.push(frame);
    else this.hand = after(frame, this.frames);
    return frame;
  }

  loaded(frame: number): void {
    if (this.list) this.list.push(frame);
    else this.loads++;
  }

  removed(frame: number): void {
    if (frame === NONE) return;
    if (!this.list) {
      this.list = new Lists(this.frames);
      for (let age = 0; age < Math.min(this.loads, this.frames); age++) this.list.push((this.hand + age) % this.frames);
    }
    this.list.remove(frame);
  }
}
