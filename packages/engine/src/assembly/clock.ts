import { FifoLane } from "./fifo";
import { GroupOf } from "./group";
import { after } from "./lane";
import { Page } from "./page";

/** Clock is FIFO once each hand has moved to a frame with R clear. */
export class ClockGroup extends GroupOf<FifoLane> {
  fault(page: Page, ticks: i64): void {
    for (let searching = page.absent & ~this.filling; searching !== 0; ) searching = this.stepHands(searching);
    super.fault(page, ticks);
  }

  /**
   * Gives each hand one step, and returns those that took it. Where a hand stops cannot be predicted, so they
   * take turns, and masks stand in for a branch.
   */
  private stepHands(searching: u64): u64 {
    const lanes = this.lanes;
    let moved: u64 = 0;
    for (let waiting = searching; waiting !== 0; waiting &= waiting - 1) {
      const lane = lanes[<i32>ctz(waiting)];
      const hand = lane.hand;
      const page = lane.pageIn[hand];
      const referenced = page.referenced & waiting & -waiting;
      page.referenced ^= referenced;
      lane.hand = select(after(hand, lane.frames), hand, referenced !== 0);
      moved |= referenced;
    }
    return moved;
  }
}
