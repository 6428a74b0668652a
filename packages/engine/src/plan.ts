import type { Choice } from "./choice.ts";
import { COMPILED_LANES, compiledGroup } from "./kernels/compiled-lanes.ts";
import type { KernelName } from "./kernels/index.ts";
import { MAX_LANES } from "./kernels/lanes.ts";
import { tickPeriod } from "./kernels/machine.ts";
import { PlainMemory } from "./kernels/replay.ts";
import { lru } from "./policies/lru.ts";
import { opt } from "./policies/opt.ts";
import type { Profile } from "./profile.ts";

// Costs are rough nanoseconds of one thread. They come from counts alone, so a plan never depends on the clock.
const REPLAY = { reference: 22, fault: 40 };
const PER_FRAME_SCANNED = 4;
const OPT_REPLAY_FACTOR = 1.5;
const LRU_STACK = { reference: 10 };
const OPT_STACK = { reference: 20, depth: 1.5 };
const OPT_RUNS = { reference: 10, reuse: 100 };
/** Past this length a trace is as a rule streamed, so no plan counts on the next use of each reference. */
const MOST_FORESEEN = 2 ** 28;
/** The processor's caches hold the records of about so many of the latest pages. */
const CACHED_PAGES = 4096;

interface LaneKind {
  kernel: KernelName;
  lanes: number;
  reference: number;
  /** What a reference to any other page adds. */
  uncached: number;
  fault: number;
  /** For each page in a band, and for each frame and page in a lane. */
  bytes: { page: number; frame: number; lanePage: number };
}

const COMPILED: LaneKind = {
  kernel: "compiled-lanes",
  lanes: COMPILED_LANES,
  reference: 1.5,
  uncached: 20,
  fault: 12,
  bytes: { page: 64, frame: 12, lanePage: 0 },
};
/** A policy's own code may keep arrays by page, as ghost lists do. */
const OWN_CODE: LaneKind = {
  kernel: "policy-lanes",
  lanes: MAX_LANES,
  reference: 4,
  // Its faults may cost far more than expected, so narrow bands that balance well are worth the passes.
  uncached: 0,
  fault: 70,
  bytes: { page: 16, frame: 32, lanePage: 12 },
};

/**
 * Bands are cut near this cost, unless their passes would then dominate. Small ones balance well, move the progress
 * bar, and keep their lanes in the processor's caches.
 */
export const BAND_COST = 2e7;
const MAX_PASS_SHARE = 0.15;
/** Beyond this the lanes' state falls out of the processor's caches anyway. */
const BAND_BYTES = 2 ** 26;

/** The sizes from `from` up to `to` in a list, and the way to count them. */
export interface KernelBand {
  kernel: KernelName;
  from: number;
  to: number;
  cost: number;
  bytes: number;
}

export function totalCost(bands: readonly { cost: number }[]): number {
  return bands.reduce((sum, band) => sum + band.cost, 0);
}

function scanCost(profile: Profile, { policy, settings }: Choice, frames: number): number {
  return profile.expectedFaults[frames] * (policy.scans?.(frames, settings) || 0) * PER_FRAME_SCANNED;
}

function replayBands(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand[] {
  const { length } = profile;
  const { pages } = profile.trace;
  const bands: KernelBand[] = [];
  sizes.forEach((frames, index) => {
    const cost =
      length * REPLAY.reference + profile.expectedFaults[frames] * REPLAY.fault + scanCost(profile, choice, frames);
    const last = bands.at(-1);
    if (last && last.cost < BAND_COST) Object.assign(last, { to: index + 1, cost: last.cost + cost });
    else bands.push({ kernel: "replay", from: index, to: index + 1, cost, bytes: 64 * pages });
  });
  return bands;
}

/** `ticks` is what each lane spends on the timer. */
function laneBands(profile: Profile, choice: Choice, sizes: Float64Array, ticks: number): KernelBand[] {
  const { length } = profile;
  const { pages } = profile.trace;
  const kind = compiledGroup(profile.trace, choice) ? COMPILED : OWN_CODE;
  const pass = length * kind.reference + profile.expectedFaults[Math.min(pages, CACHED_PAGES)] * kind.uncached;
  const sharedBytes = kind.bytes.page * pages;
  const fullCost = Math.max(BAND_COST, pass / MAX_PASS_SHARE);
  const bands: KernelBand[] = [];
  sizes.forEach((frames, index) => {
    const cost = profile.expectedFaults[frames] * kind.fault + scanCost(profile, choice, frames) + ticks;
    const bytes = kind.bytes.frame * frames + kind.bytes.lanePage * pages;
    const last = bands.at(-1);
    if (last && last.cost < fullCost && last.bytes < sharedBytes + BAND_BYTES && index - last.from < kind.lanes) {
      Object.assign(last, { to: index + 1, cost: last.cost + cost, bytes: last.bytes + bytes });
    } else
      bands.push({ kernel: kind.kernel, from: index, to: index + 1, cost: pass + cost, bytes: sharedBytes + bytes });
  });
  return bands;
}

function optPlans(profile: Profile, choice: Choice, sizes: Float64Array, streamed: boolean): KernelBand[][] {
  const { length } = profile;
  const { pages } = profile.trace;
  const whole = { from: 0, to: sizes.length };
  // A reference at depth d faults in d - 1 memories, so the faults of all sizes add up to the depths.
  let depths = 0;
  for (let frames = 1; frames < pages; frames++) depths += profile.expectedFaults[frames];
  const stackCost = length * OPT_STACK.reference + depths * OPT_STACK.depth;
  const runsCost = length * OPT_RUNS.reference + profile.expectedFaults[1] * OPT_RUNS.reuse;
  const runs: KernelBand[] = [{ kernel: "opt-runs", ...whole, cost: runsCost, bytes: 64 * pages }];
  if (streamed || length > MOST_FORESEEN) return [runs];
  const onePass: KernelBand[][] = [[{ kernel: "opt-stack", ...whole, cost: stackCost, bytes: 4 * length }], runs];
  const replayCost = length * REPLAY.reference * OPT_REPLAY_FACTOR;
  if (sizes.length * replayCost > Math.min(stackCost, runsCost)) return onePass;
  const replays = replayBands(profile, choice, sizes).map((band) => ({
    ...band,
    cost: OPT_REPLAY_FACTOR * band.cost,
    bytes: band.bytes + 4 * length,
  }));
  return [...onePass, replays];
}

function lruBand({ trace, length }: Profile, sizes: Float64Array): KernelBand {
  const cost = length * LRU_STACK.reference;
  return { kernel: "lru-stack", from: 0, to: sizes.length, cost, bytes: 64 * trace.pages };
}

/**
 * The cheapest way to count a policy at sizes that are all below the trace's number of pages. Whether it is `streamed`
 * depends on the machine, so that is told only for bands about to run, never for a plan that shards share.
 */
export function planBands(profile: Profile, choice: Choice, sizes: Float64Array, streamed = false): KernelBand[] {
  if (sizes.length === 0) return [];
  // For a single size, a replay is quicker than finding depths.
  if (choice.policy === lru && sizes.length > 1) return [lruBand(profile, sizes)];
  if (choice.policy === opt)
    return optPlans(profile, choice, sizes, streamed).sort((a, b) => totalCost(a) - totalCost(b))[0];
  const { replacer } = new PlainMemory(profile.trace, choice, sizes[0]);
  if (replacer.hit) return replayBands(profile, choice, sizes);
  const ticks = replacer.tick && tickPeriod(choice) > 0 ? profile.length / tickPeriod(choice) : 0;
  // A policy that asks to hear of ticks will visit its frames at each.
  return laneBands(profile, choice, sizes, ticks * sizes[sizes.length >> 1] * PER_FRAME_SCANNED);
}
