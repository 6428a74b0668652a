// A policy's file runs afresh for each size. A value cannot, so its sizes may share a variable, and count wrongly.
import { countOf } from "@faultcurve/core";
import { lengthOf, type References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import { PolicyError } from "../kernels/machine.ts";
import type { Pass } from "../kernels/pass.ts";
import { PlainMemory } from "../kernels/replay.ts";

const EVICTIONS_COMPARED = 256;
/** The references that one memory makes before the next has its turn. */
const TURN = 32;

/** The first victims in so many frames, while memories of the `others` take turns with that. */
function* victimsIn(trace: References, choice: Choice, frames: number, ...others: number[]): Pass<string> {
  const victims: number[] = [];
  const watcher = { evicted: (page: number) => void victims.push(page), cleaned() {} };
  const watched = new PlainMemory(trace, choice, frames, watcher);
  const memories = [...others.map((size) => new PlainMemory(trace, choice, size)), watched];
  for (let time = 0; time < lengthOf(trace) && victims.length < EVICTIONS_COMPARED; time += TURN) {
    for (const memory of memories) memory.run(time, Math.min(time + TURN, lengthOf(trace)));
    yield time;
  }
  return `${victims}`;
}

/** Throws if a policy that was given as a value evicts otherwise when a second of these rising sizes runs beside it. */
export function* checkOwnState(trace: References, choice: Choice, sizes: Float64Array): Pass<void> {
  if (!choice.given || sizes.length < 2) return;
  // One frame leaves nothing to choose.
  const [frames, other = 1] = sizes.subarray(sizes[0] === 1 ? 1 : 0);
  const alone = yield* victimsIn(trace, choice, frames);
  if (alone === (yield* victimsIn(trace, choice, frames, other))) return;
  throw new PolicyError(
    `in ${countOf(frames, "frame")} it evicts other pages when run again beside another size; keep all that changes inside create, and for chance use mmu.random`,
  );
}
