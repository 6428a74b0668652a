import {
  type Choice,
  type Counts,
  countsAt,
  emptyCounts,
  type FrameSpec,
  logarithmicGrid,
  lru,
  type Profile,
  parseFrames,
  planBands,
  totalCost,
} from "@faultcurve/engine";
import type { Task } from "./task.ts";

/** With no sizes asked for, a policy gets every size if that takes about a minute of one thread or less. */
const EVERY_SIZE_BUDGET = 60e9;
const GRID_BUDGET = 10e9;
const GRID_DENSITIES = [32, 16, 8, 4, 2];

/** One curve in the making. */
export interface Job {
  choice: Choice;
  frames: Float64Array;
  counts: Counts;
  /** Each with the index in `frames` at which its counts belong. */
  tasks: (Task & { offset: number })[];
  /** Whether a grid was taken because every size would cost too much. */
  thinned: boolean;
}

function jobAt(profile: Profile, choice: Choice, frames: Float64Array): Job {
  // Profiling has counted LRU already.
  if (choice.policy === lru)
    return { choice, frames, counts: countsAt(profile.lru, frames), tasks: [], thinned: false };
  const { pages } = profile.trace;
  // A memory that holds every page has only the cold faults.
  const simulated = frames.filter((size) => size < pages);
  const counts = emptyCounts(frames.length);
  counts.faults.fill(profile.lru.faults[pages], simulated.length);
  const tasks = planBands(profile, choice, simulated).map(({ from, to, ...band }) => ({
    ...band,
    choice,
    sizes: simulated.slice(from, to),
    offset: from,
    warmup: profile.warmup,
  }));
  return { choice, frames, counts, tasks, thinned: false };
}

export function planJob(profile: Profile, choice: Choice, spec: FrameSpec | undefined): Job {
  const { pages } = profile.trace;
  if (spec) return jobAt(profile, choice, spec(pages));
  const cost = (frames: Float64Array): number =>
    choice.policy === lru ? 0 : totalCost(planBands(profile, choice, frames.subarray(0, -1)));
  const everySize = parseFrames("all")(pages);
  if (cost(everySize) <= EVERY_SIZE_BUDGET) return jobAt(profile, choice, everySize);
  const grids = GRID_DENSITIES.map((perDoubling) => logarithmicGrid(pages, perDoubling));
  const grid = grids.find((sizes) => cost(sizes) <= GRID_BUDGET) ?? grids[grids.length - 1];
  // A one-pass kernel costs the same for a grid, so nothing would be gained.
  if (cost(grid) > cost(everySize) / 2) return jobAt(profile, choice, everySize);
  return { ...jobAt(profile, choice, grid), thinned: true };
}
