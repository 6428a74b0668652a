import { Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";

export const GROUP_LANES = 64;

/** The lanes whose bits share a word. */
export abstract class Group {
  abstract add(frames: i32, settings: Settings): void;
  abstract lane(index: i32): Lane;
  /** Loads `page` in each lane that lacks it, and marks each victim absent. */
  abstract fault(page: Page, ticks: i64): void;
}

/** The compiler makes a copy for each kind of lane, with the policy's code in the loop. */
export class GroupOf<L extends Lane> extends Group {
  protected readonly lanes: StaticArray<L> = new StaticArray<L>(GROUP_LANES);
  /** The lanes that have an empty frame. */
  protected filling: u64 = 0;
  private size: i32 = 0;

  add(frames: i32, settings: Settings): void {
    this.filling |= (<u64>1) << this.size;
    this.lanes[this.size++] = instantiate<L>(frames, settings);
  }

  lane(index: i32): Lane {
    return this.lanes[index];
  }

  fault(page: Page, ticks: i64): void {
    const lanes = this.lanes;
    for (let waiting = page.absent & ~this.filling; waiting !== 0; waiting &= waiting - 1) {
      const index = ctz(waiting);
      const bit = waiting & -waiting;
      const lane = lanes[<i32>index];
      const victim = lane.replace(page, bit, ticks);
      victim.absent |= bit;
      lane.writeBacks += <i32>(victim.modified >>> index) & 1;
      lane.faults++;
    }
    for (let waiting = page.absent & this.filling; waiting !== 0; waiting &= waiting - 1) {
      const lane = lanes[<i32>ctz(waiting)];
      lane.fill(page, ticks);
      lane.faults++;
      if (++lane.filled === lane.frames) this.filling ^= waiting & -waiting;
    }
  }
}
