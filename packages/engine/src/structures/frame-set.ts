import { lowBits, lowestBit } from "./bits.ts";
import { NONE } from "./lists.ts";

/** A set of frames as a bitmap, so that a hand can pass 32 others at a step. */
export class FrameSet {
  private readonly frames: number;
  private readonly words: Int32Array;
  private size = 0;

  constructor(frames: number) {
    this.frames = frames;
    this.words = new Int32Array((frames + 31) >> 5);
  }

  addAll(): void {
    const last = this.words.length - 1;
    for (let word = 0; word < last; word++) this.words[word] = -1;
    this.words[last] = lowBits(this.frames - 32 * last);
    this.size = this.frames;
  }

  add(frame: number): void {
    this.size += (~this.words[frame >> 5] >>> frame) & 1;
    this.words[frame >> 5] |= 1 << frame;
  }

  /** The frame must be a member. */
  delete(frame: number): void {
    this.size--;
    this.words[frame >> 5] &= ~(1 << frame);
  }

  /** The first member that a hand at `frame` would meet, or NONE. */
  firstFrom(frame: number): number {
    if (this.size === 0) return NONE;
    let word = frame >> 5;
    let members = this.words[word] & (-1 << frame);
    while (members === 0) {
      word = word + 1 === this.words.length ? 0 : word + 1;
      members = this.words[word];
    }
    return 32 * word + lowestBit(members);
  }
}
