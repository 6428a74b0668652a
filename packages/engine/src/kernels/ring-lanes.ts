import type { References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import type { Counts } from "../curve.ts";
import { fifo } from "../policies/fifo.ts";
import { lowestBit } from "../structures/bits.ts";
import { ABSENT_SUMMARY, LAST_USE, LAST_WRITE, Lanes, PAGE_RECORD } from "./lanes.ts";
import { drive } from "./machine.ts";

/** A lane's record. The first three are offsets into `slots`. */
const LANE = 8;
const HAND = 0;
const FIRST = 1;
const END = 2;
const FAULTS = 3;
const WRITE_BACKS = 4;

/** A frame's record. R is set if the page was used after R_CLEARED, and M if it was written after LOADED. */
const SLOT = 3;
const PAGE = 0;
const LOADED = 1;
const R_CLEARED = 2;

const SHARED_SLOTS = 2 ** 24;
let sharedSlots: Int32Array | undefined;

/** A thread runs one band at a time, so bands share an array: fresh memory for each would be a tenth of a sweep. */
function zeroedSlots(length: number): Int32Array {
  if (length > SHARED_SLOTS) return new Int32Array(length);
  sharedSlots ??= new Int32Array(SHARED_SLOTS);
  return sharedSlots.subarray(0, length).fill(0);
}

/** FIFO and Clock with every lane's ring in one array and no call per fault: twice the speed of their own code. */
class RingLanes extends Lanes {
  private readonly lanes: Int32Array;
  private readonly slots: Int32Array;
  private readonly secondChance: boolean;
  /** 1 if the reference that loads a page leaves R clear. */
  private readonly unseenLoad: number;

  constructor(trace: References, choice: Choice, sizes: Float64Array) {
    super(trace, sizes.length);
    this.secondChance = choice.policy.create !== fifo.create;
    this.unseenLoad = choice.settings["load-bit"] === 0 ? 1 : 0;
    this.lanes = new Int32Array(sizes.length * LANE);
    let length = 0;
    sizes.forEach((frames, index) => {
      this.lanes[index * LANE + HAND] = length;
      this.lanes[index * LANE + FIRST] = length;
      length += frames * SLOT;
      this.lanes[index * LANE + END] = length;
    });
    // Empty frames hold the spare page, which is clean and unreferenced, so filling needs no case of its own.
    this.slots = zeroedSlots(length);
    for (let slot = 0; slot < length; slot += SLOT) this.slots[slot + PAGE] = trace.pages;
  }

  resetCounts(): void {
    for (let lane = 0; lane < this.lanes.length; lane += LANE) this.lanes.fill(0, lane + FAULTS, lane + LANE);
  }

  counts(): Counts {
    const column = (field: number): Float64Array =>
      new Float64Array(this.lanes.length / LANE).map((_, index) => this.lanes[index * LANE + field]);
    return { faults: column(FAULTS), writeBacks: column(WRITE_BACKS) };
  }

  protected fault(word: number, waitingLanes: number, page: number, time: number): void {
    if (this.secondChance) this.findVictims(word, waitingLanes, time);
    const { absent, records, lanes, slots, wordsPerPage, unseenLoad } = this;
    for (let waiting = waitingLanes; waiting !== 0; waiting &= waiting - 1) {
      const lane = (32 * word + lowestBit(waiting)) * LANE;
      const hand = lanes[lane + HAND];
      const victim = slots[hand + PAGE];
      lanes[lane + WRITE_BACKS] += (slots[hand + LOADED] - records[victim * PAGE_RECORD + LAST_WRITE]) >>> 31;
      lanes[lane + FAULTS]++;
      slots[hand + PAGE] = page;
      slots[hand + LOADED] = time;
      slots[hand + R_CLEARED] = time + unseenLoad;
      lanes[lane + HAND] = nextSlot(lanes, lane, hand);
      absent[victim * wordsPerPage + word] |= waiting & -waiting;
      records[victim * PAGE_RECORD + ABSENT_SUMMARY] |= 1 << word;
    }
  }

  /**
   * Moves each hand to a frame with R clear. The hands take turns, a step each, and `searching` holds those still
   * moving. Where one stops cannot be predicted, so masks take the place of a branch.
   */
  private findVictims(word: number, waitingLanes: number, time: number): void {
    const { records, lanes, slots } = this;
    for (let searching = waitingLanes; searching !== 0; ) {
      let waiting = searching;
      searching = 0;
      for (; waiting !== 0; waiting &= waiting - 1) {
        const lane = (32 * word + lowestBit(waiting)) * LANE;
        const hand = lanes[lane + HAND];
        const referenced = (slots[hand + R_CLEARED] - records[slots[hand + PAGE] * PAGE_RECORD + LAST_USE]) >> 31;
        slots[hand + R_CLEARED] = time;
        lanes[lane + HAND] = hand + ((nextSlot(lanes, lane, hand) - hand) & referenced);
        searching |= waiting & -waiting & referenced;
      }
    }
  }
}

function nextSlot(lanes: Int32Array, lane: number, slot: number): number {
  return slot + SLOT === lanes[lane + END] ? lanes[lane + FIRST] : slot + SLOT;
}

export function ringLanes(trace: References, choice: Choice, sizes: Float64Array, warmup: number): Counts {
  const lanes = new RingLanes(trace, choice, sizes);
  drive(lanes, trace.ids.length, warmup);
  return lanes.counts();
}
