import { Lists, NONE } from "../structures/lists.ts";

/** Resident pages seen once and more than once, and the ghosts of pages evicted from each. */
export const T1 = 0;
export const T2 = 1;
export const B1 = 2;
export const B2 = 3;

export const TARGET = {
  about: "the kind of number that T1's target is",
  default: "real",
  choices: ["real", "integer"],
} as const;

/** The directory that ARC and CAR share: four lists of pages, and the target size of T1. */
export class AdaptiveLists {
  readonly lists: Lists;
  target = 0;
  private readonly frames: number;
  private readonly whole: boolean;

  constructor(pages: number, frames: number, target: (typeof TARGET.choices)[number]) {
    this.lists = new Lists(pages, 4);
    this.frames = frames;
    this.whole = target === "integer";
  }

  /** A fault on a ghost moves the target towards the list that would have kept it. */
  adapt(page: number): void {
    const list = this.lists.listOf(page);
    if (list === B1) this.target = Math.min(this.frames, this.target + this.step(B1, B2));
    if (list === B2) this.target = Math.max(0, this.target - this.step(B2, B1));
  }

  /**
   * Puts a page just loaded in T1, or in T2 if it was a ghost. Then drops a ghost if T1 and B1 hold more pages than
   * there are frames, or all four lists twice as many.
   */
  admit(page: number): void {
    const { lists, frames } = this;
    lists.push(page, lists.listOf(page) === NONE ? T1 : T2);
    if (lists.size(T1) + lists.size(B1) > frames) lists.shift(B1);
    else if (lists.size(B1) + lists.size(B2) > frames) lists.shift(B2);
  }

  private step(own: number, other: number): number {
    const ratio = Math.max(1, this.lists.size(other) / this.lists.size(own));
    return this.whole ? Math.floor(ratio) : ratio;
  }
}
