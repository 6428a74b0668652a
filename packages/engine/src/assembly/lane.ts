import { Page } from "./page";

/**
 * One memory under one policy. It runs only at faults, and must pick the victims that the policy's definition in
 * `policies/` does. A subclass is constructed from its number of frames and the `Settings`.
 */
export abstract class Lane {
  readonly frames: i32;
  filled: i32 = 0;
  /** Since the host last took them, which it does before they can overflow. */
  faults: i32 = 0;
  writeBacks: i32 = 0;

  constructor(frames: i32) {
    this.frames = frames;
  }

  /** Puts `page` in the next empty frame, whose number is `filled`. */
  abstract fill(page: Page, ticks: i64): void;
  /** Puts `page` in the place of a victim, which it returns. `bit` is this lane's in the words of a page. */
  abstract replace(page: Page, bit: u64, ticks: i64): Page;
}

/** The place after `place` in a ring. */
export function after(place: i32, places: i32): i32 {
  return select(0, place + 1, place + 1 === places);
}
