// A policy's file runs afresh for each size. A value cannot, so its sizes may share a variable, and count wrongly.
import { countOf } from "@faultcurve/core";
import { lengthOf, type References } from "@faultcurve/trace";
import type { Choice } from "../choice.ts";
import { PolicyError } from "../kernels/machine.ts";
import type { Pass } from "../kernels/pass.ts";
import { PlainMemory } from "../kernels/replay.ts";

const EVICTIONS_COMPARED = 256;
/** Memories take turns after each reference at first, so that a short string mixes them too, and then after 32. */
const turnAt = (time: number): number => (time < 4096 ? 1 : 32);

/** The first victims of each size, while they take turns. */
function* victimsIn(trace: References, choice: Choice, sizes: readonly number[]): Pass<string[]> {
  const victims = sizes.map((): number[] => []);
  const isShort = (list: number[]): boolean => list.length < EVICTIONS_COMPARED;
  const memories = victims.map((list, at) => {
    const watcher = { evicted: (page: number) => void (isShort(list) && list.push(page)), cleaned() {} };
    return new PlainMemory(trace, choice, sizes[at], watcher);
  });
  for (let time = 0; time < lengthOf(trace) && victims.some(isShort); time += turnAt(time)) {
    for (const memory of memories) memory.run(time, Math.min(time + turnAt(time), lengthOf(trace)));
    yield time;
  }
  return victims.map(String);
}

/** Throws if a policy that was given as a value evicts otherwise when the first of these rising sizes run side by side. */
export function* checkOwnState(trace: References, choice: Choice, sizes: Float64Array): Pass<void> {
  if (!choice.given) return;
  // One frame leaves nothing to choose.
  const tried = [...sizes.filter((frames) => frames > 1).subarray(0, 2)];
  if (tried.length === 0) return;
  const alone: string[] = [];
  for (const frames of tried) alone.push(...(yield* victimsIn(trace, choice, [frames])));
  let together: string[] = [];
  try {
    // A twin of the smallest evicts whenever that does, which a larger size may not.
    together = yield* victimsIn(trace, choice, [tried[0], ...tried]);
  } catch (error) {
    // Each has run alone, so the company is to blame.
    if (!(error instanceof PolicyError)) throw error;
  }
  const odd = [alone[0], ...alone].findIndex((victims, at) => victims !== together[at]);
  if (odd < 0) return;
  throw new PolicyError(
    `in ${countOf(tried[Math.max(0, odd - 1)], "frame")} it evicts other pages when run again beside another size; keep all that changes inside create, and for chance use mmu.random`,
  );
}
