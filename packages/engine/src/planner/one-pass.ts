// The plans of stack algorithms, for which one pass counts every size.
import type { Choice } from "../choice.ts";
import type { Profile } from "../profile.ts";
import { type KernelBand, REPLAY, replayBands } from "./bands.ts";
import { totalDepth } from "./expected.ts";

const LRU_STACK = { reference: 10 };
const PRIORITY_STACK = { reference: 20, depth: 2 };
const OPT_STACK = { reference: 20, depth: 1.5 };
const OPT_RUNS = { reference: 10, reuse: 100 };
const OPT_REPLAY_FACTOR = 1.5;
/** Past this length a trace is as a rule streamed, so no plan counts on the next use of each reference. */
const MOST_FORESEEN = 2 ** 28;

export function lruBand({ trace, length }: Profile, sizes: Float64Array): KernelBand {
  const cost = length * LRU_STACK.reference;
  return { kernel: "lru-stack", from: 0, to: sizes.length, cost, bytes: 64 * trace.pages };
}

export function priorityBand(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand {
  const cost = profile.length * PRIORITY_STACK.reference + totalDepth(profile, choice) * PRIORITY_STACK.depth;
  return { kernel: "priority-stack", from: 0, to: sizes.length, cost, bytes: 192 * profile.trace.pages };
}

export function optPlans(profile: Profile, choice: Choice, sizes: Float64Array, streamed: boolean): KernelBand[][] {
  const { length } = profile;
  const whole = { from: 0, to: sizes.length };
  const stackCost = length * OPT_STACK.reference + totalDepth(profile, choice) * OPT_STACK.depth;
  const runsCost = length * OPT_RUNS.reference + profile.expectedFaults[1] * OPT_RUNS.reuse;
  const runs: KernelBand[] = [{ kernel: "opt-runs", ...whole, cost: runsCost, bytes: 64 * profile.trace.pages }];
  if (streamed || length > MOST_FORESEEN) return [runs];
  const onePass: KernelBand[][] = [[{ kernel: "opt-stack", ...whole, cost: stackCost, bytes: 4 * length }], runs];
  if (sizes.length * length * REPLAY.reference * OPT_REPLAY_FACTOR > Math.min(stackCost, runsCost)) return onePass;
  const replays = replayBands(profile, choice, sizes).map((band) => ({
    ...band,
    cost: OPT_REPLAY_FACTOR * band.cost,
    bytes: band.bytes + 4 * length,
  }));
  return [...onePass, replays];
}
