import type { Choice } from "./choice.ts";
import { depthsOf, faultsOf, lateHitsOf } from "./expected.ts";
import { COMPILED_LANES, compiledGroup } from "./kernels/compiled-lanes.ts";
import type { KernelName } from "./kernels/index.ts";
import { MAX_LANES } from "./kernels/lanes.ts";
import { lastHitsOf, tickPeriod } from "./kernels/machine.ts";
import { PlainMemory } from "./kernels/replay.ts";
import { lru } from "./policies/lru.ts";
import { opt } from "./policies/opt.ts";
import type { BuiltInReplacer } from "./policy.ts";
import type { Profile } from "./profile.ts";
import { builtIn, priorityOf } from "./traits.ts";

// Costs are rough nanoseconds of one thread. They come from counts alone, so a plan never depends on the clock.
const REPLAY = { reference: 22, fault: 40 };
const PER_FRAME_SCANNED = 4;
const OPT_REPLAY_FACTOR = 1.5;
const LRU_STACK = { reference: 10 };
const OPT_STACK = { reference: 20, depth: 1.5 };
const PRIORITY_STACK = { reference: 20, depth: 2 };
const LATE_HIT = 7;
/** A fault in a lane on loan. */
const NEWCOMER_FAULT = 1.5;
/** Late hits must promise so many times the replay's speed, since lanes side by side crowd the processor's caches. */
const LEAST_LATE_GAIN = 2;
const OPT_RUNS = { reference: 10, reuse: 100 };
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

const LATE: LaneKind = { ...OWN_CODE, reference: 6, bytes: { page: 128, frame: 32, lanePage: 28 } };
const NEWCOMERS: LaneKind = { ...OWN_CODE, kernel: "newcomer-lanes" };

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

/** What one size costs in faults, at `each` and whatever the policy scans. */
function faultCost(profile: Profile, choice: Choice, frames: number, each: number): number {
  const scanned = choice.policy.scans?.(frames, choice.settings) || 0;
  return faultsOf(profile, choice, frames) * (each + scanned * PER_FRAME_SCANNED);
}

function replayCost(profile: Profile, choice: Choice, frames: number): number {
  return profile.trace.ids.length * REPLAY.reference + faultCost(profile, choice, frames, REPLAY.fault);
}

function replayBands(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand[] {
  const { pages } = profile.trace;
  const bands: KernelBand[] = [];
  sizes.forEach((frames, index) => {
    const cost = replayCost(profile, choice, frames);
    const last = bands.at(-1);
    if (last && last.cost < BAND_COST) Object.assign(last, { to: index + 1, cost: last.cost + cost });
    else bands.push({ kernel: "replay", from: index, to: index + 1, cost, bytes: 64 * pages });
  });
  return bands;
}

function laneBands(
  profile: Profile,
  kind: LaneKind,
  sizes: Float64Array,
  costAt: (frames: number) => number,
): KernelBand[] {
  const { ids, pages } = profile.trace;
  const pass = ids.length * kind.reference + profile.expectedFaults[Math.min(pages, CACHED_PAGES)] * kind.uncached;
  const sharedBytes = kind.bytes.page * pages;
  const fullCost = Math.max(BAND_COST, pass / MAX_PASS_SHARE);
  const bands: KernelBand[] = [];
  sizes.forEach((frames, index) => {
    const cost = costAt(frames);
    const bytes = kind.bytes.frame * frames + kind.bytes.lanePage * pages;
    const last = bands.at(-1);
    if (last && last.cost < fullCost && last.bytes < sharedBytes + BAND_BYTES && index - last.from < kind.lanes) {
      Object.assign(last, { to: index + 1, cost: last.cost + cost, bytes: last.bytes + bytes });
    } else
      bands.push({ kernel: kind.kernel, from: index, to: index + 1, cost: pass + cost, bytes: sharedBytes + bytes });
  });
  return bands;
}

function optPlans(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand[][] {
  const { ids, pages } = profile.trace;
  const whole = { from: 0, to: sizes.length };
  const stackCost = ids.length * OPT_STACK.reference + depthsOf(profile, choice) * OPT_STACK.depth;
  const runsCost = ids.length * OPT_RUNS.reference + profile.expectedFaults[1] * OPT_RUNS.reuse;
  const onePass: KernelBand[][] = [
    [{ kernel: "opt-stack", ...whole, cost: stackCost, bytes: 4 * ids.length }],
    [{ kernel: "opt-runs", ...whole, cost: runsCost, bytes: 64 * pages }],
  ];
  const oneReplay = ids.length * REPLAY.reference * OPT_REPLAY_FACTOR;
  if (sizes.length * oneReplay > Math.min(stackCost, runsCost)) return onePass;
  const replays = replayBands(profile, choice, sizes).map((band) => ({
    ...band,
    cost: OPT_REPLAY_FACTOR * band.cost,
    bytes: band.bytes + 4 * ids.length,
  }));
  return [...onePass, replays];
}

function lruBand({ trace }: Profile, sizes: Float64Array): KernelBand {
  const cost = trace.ids.length * LRU_STACK.reference;
  return { kernel: "lru-stack", from: 0, to: sizes.length, cost, bytes: 64 * trace.pages };
}

function cheapest(plans: KernelBand[][]): KernelBand[] {
  return plans.reduce((best, plan) => (totalCost(plan) < totalCost(best) ? plan : best));
}

/** The smaller sizes stop too often to gain by late hits, and on a block trace all do. They keep the replay. */
function lateBands(
  profile: Profile,
  choice: Choice,
  sizes: Float64Array,
  lastHits: number,
  ticks: Ticks,
): KernelBand[] {
  const watches = builtIn(choice)?.watches?.(choice.settings) ?? 0;
  const costAt = (frames: number): number => {
    const faults = faultsOf(profile, choice, frames);
    const others = faults * watches + ticks.count;
    const hits = lateHitsOf(profile, faults + others, lastHits);
    return faultCost(profile, choice, frames, LATE.fault) + others * LATE.fault + hits * LATE_HIT + ticks.cost;
  };
  const first =
    sizes.findLastIndex((frames) => LEAST_LATE_GAIN * costAt(frames) > replayCost(profile, choice, frames)) + 1;
  const late = laneBands(profile, LATE, sizes.subarray(first), costAt);
  return [
    ...replayBands(profile, choice, sizes.subarray(0, first)),
    ...late.map((band) => ({ ...band, from: first + band.from, to: first + band.to })),
  ];
}

interface Ticks {
  count: number;
  /** What each lane spends on them. */
  cost: number;
}

/** The ways that run the policy's own code, or its compiled twin. */
function ownPlans(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand[][] {
  const { trace, expectedFaults } = profile;
  const replacer: BuiltInReplacer = new PlainMemory(trace, choice, sizes[0]).replacer;
  const count = tickPeriod(choice) > 0 ? trace.ids.length / tickPeriod(choice) : 0;
  // A policy that asks to hear of ticks will visit its frames at each.
  const ticks = { count, cost: replacer.tick ? count * sizes[sizes.length >> 1] * PER_FRAME_SCANNED : 0 };
  const lastHits = lastHitsOf(replacer);
  if (lastHits > 0) {
    const replays = replayBands(profile, choice, sizes);
    return Number.isFinite(lastHits) ? [replays, lateBands(profile, choice, sizes, lastHits, ticks)] : [replays];
  }
  if (builtIn(choice) && replacer.doomedBelow) {
    const costAt = (frames: number): number =>
      (expectedFaults[frames] + ticks.count) * NEWCOMERS.fault + faultCost(profile, choice, frames, NEWCOMER_FAULT);
    return [laneBands(profile, NEWCOMERS, sizes, costAt)];
  }
  const kind = compiledGroup(trace, choice) ? COMPILED : OWN_CODE;
  return [laneBands(profile, kind, sizes, (frames) => faultCost(profile, choice, frames, kind.fault) + ticks.cost)];
}

function priorityBand(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand {
  const { ids, pages } = profile.trace;
  const cost = ids.length * PRIORITY_STACK.reference + depthsOf(profile, choice) * PRIORITY_STACK.depth;
  return { kernel: "priority-stack", from: 0, to: sizes.length, cost, bytes: 64 * pages };
}

/** The cheapest way to count a policy at sizes that are all below the trace's number of pages. */
export function planBands(profile: Profile, choice: Choice, sizes: Float64Array): KernelBand[] {
  if (sizes.length === 0) return [];
  // For a single size, a replay is quicker than finding depths.
  if (choice.policy === lru && sizes.length > 1) return [lruBand(profile, sizes)];
  if (choice.policy === opt) return cheapest(optPlans(profile, choice, sizes));
  const plans = ownPlans(profile, choice, sizes);
  return cheapest(priorityOf(choice, 0) ? [...plans, [priorityBand(profile, choice, sizes)]] : plans);
}
