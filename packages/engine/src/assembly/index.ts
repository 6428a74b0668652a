// What the host calls. The bands of an instance take turns, and share its pieces.
import { AgingLane } from "./aging";
import { Band } from "./band";
import { ClockGroup } from "./clock";
import { EnhancedClockLane } from "./enhanced-clock";
import { FifoLane } from "./fifo";
import { Group, GroupOf } from "./group";
import { NruLane } from "./nru";
import { RandomLane } from "./random";
import { Settings } from "./settings";
import { SieveLane } from "./sieve";

export { DIGESTS, FLAGS, IDS, PIECE } from "./band";

// Each makes an empty group for the policy of that name.
export function fifo(): Group {
  return new GroupOf<FifoLane>();
}

export function clock(): Group {
  return new ClockGroup();
}

export function sieve(): Group {
  return new GroupOf<SieveLane>();
}

export function enhancedClock(): Group {
  return new GroupOf<EnhancedClockLane>();
}

export function aging(): Group {
  return new GroupOf<AgingLane>();
}

export function nru(): Group {
  return new GroupOf<NruLane>();
}

export function random(): Group {
  return new GroupOf<RandomLane>();
}

/** Frees every band. */
export function clear(): void {
  __reset();
}

export function newSettings(tick: i32, loadBit: bool, bits: i32, seed: u32): Settings {
  return { tick, loadBit, bits, seed };
}

export function newBand(low: Group, high: Group, settings: Settings, pages: i32, lanes: i32): Band {
  return new Band(low, high, settings, pages, lanes);
}

export function addLane(band: Band, index: i32, frames: i32): void {
  band.add(index, frames);
}

export function setTimer(band: Band, ticks: f64, untilTick: i32): void {
  band.setTimer(<i64>ticks, untilTick);
}

export function run(band: Band, length: i32, idBytes: i32): void {
  band.run(length, idBytes);
}

export function skip(band: Band, word: i32, slices: i32, length: i32): i32 {
  return band.skip(word, slices, length);
}

export function resetCounts(band: Band, index: i32): void {
  const lane = band.lane(index);
  lane.faults = 0;
  lane.writeBacks = 0;
}

export function faults(band: Band, index: i32): i32 {
  return band.lane(index).faults;
}

export function writeBacks(band: Band, index: i32): i32 {
  return band.lane(index).writeBacks;
}
