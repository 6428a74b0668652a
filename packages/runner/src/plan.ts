import { countOf, formatCount, InputError, messageOf, UsageError } from "@faultcurve/core";
import {
  type AnyChoice,
  type Band,
  type Choice,
  type FrameSpec,
  isVariable,
  logarithmicGrid,
  lru,
  type Profile,
  parameterValues,
  parseFrames,
  planBands,
  planValues,
  profileTrace,
  totalCost,
  type VariableChoice,
} from "@faultcurve/engine";
import type { Trace } from "@faultcurve/trace";
import type { CurveHeading } from "./curves.ts";
import { enlargeCount, miniatureOf, type Scale, scaleOf } from "./sampling.ts";
import type { SweepSettings } from "./settings.ts";

/** With no sizes asked for, a policy gets every size if that takes about a minute of one thread or less. */
const EVERY_SIZE_BUDGET = 60e9;
const GRID_BUDGET = 10e9;
const GRID_DENSITIES = [32, 16, 8, 4, 2];
/** In fewer frames than this, a miniature tells little of the memory that it stands for. */
const SMALLEST_GOOD_MINIATURE = 32;

export interface SweepProfile extends Profile {
  scale: Scale;
}

/** Points to count: rising frame counts, or for a policy of variable memory the values of its parameter. */
export interface Request {
  choice: AnyChoice;
  points: Float64Array;
}

export interface CurvePlan extends Request {
  /** They cover the points from the first. Any beyond need no simulation. */
  bands: Band[];
  /** What the user should know, such as that a grid was taken. */
  note?: string;
}

export type Failures = Map<AnyChoice, string>;

/** The work of a sweep. It follows from the trace and the settings alone, never from the clock or the workers. */
export interface SweepPlan {
  profile: SweepProfile;
  heading: CurveHeading;
  plans: CurvePlan[];
  /** Policies that failed as soon as they were tried. */
  failures: Failures;
}

/** How many of the rising sizes need a kernel: those too small to hold every page, unless profiling counted them. */
export function sizesToSimulate(profile: Profile, choice: Choice, sizes: Float64Array): number {
  if (choice.policy === lru && profile.lru) return 0;
  return sizes.findLastIndex((frames) => frames < profile.trace.pages) + 1;
}

function miniatureBands(profile: Profile, { choice, points }: Request): Band[] {
  if (isVariable(choice)) return planValues(profile.trace, choice.variable, points);
  return planBands(profile, choice, points.subarray(0, sizesToSimulate(profile, choice, points)));
}

export function bandsFor(profile: SweepProfile, { choice, points }: Request): Band[] {
  const miniature = miniatureOf(profile.scale, choice, points);
  const { firstOf } = miniature;
  return miniatureBands(profile, miniature).map((band) => ({
    ...band,
    from: firstOf(band.from),
    to: firstOf(band.to),
  }));
}

function planVariable(profile: SweepProfile, choice: VariableChoice, spec: FrameSpec | undefined): CurvePlan {
  const length = Math.round(profile.trace.ids.length / profile.scale.timeRate);
  const request = { choice, points: parameterValues(choice, length) };
  const plan = { ...request, bands: bandsFor(profile, request) };
  if (!spec || choice.values) return plan;
  const { name, parameter } = choice.variable;
  const advice = `choose points with ${name}:${parameter.name}=10/100/1000`;
  return { ...plan, note: `${choice.label} has no fixed size, so --frames does not apply to it; ${advice}` };
}

function planFixed(profile: SweepProfile, choice: Choice, spec: FrameSpec | undefined): CurvePlan {
  const { pages } = profile.trace;
  const enlarge = (frames: number): number => Math.round(frames / profile.scale.rate);
  const planAt = (points: Float64Array): CurvePlan => ({
    choice,
    points,
    bands: bandsFor(profile, { choice, points }),
  });
  if (spec) return planAt(spec(enlarge(pages)));
  const everySize = planAt(parseFrames("all")(pages).map(enlarge));
  if (totalCost(everySize.bands) <= EVERY_SIZE_BUDGET) return everySize;
  const grids = GRID_DENSITIES.map((perDoubling) => planAt(logarithmicGrid(pages, perDoubling).map(enlarge)));
  const grid = grids.find(({ bands }) => totalCost(bands) <= GRID_BUDGET) ?? grids[grids.length - 1];
  // A one-pass kernel costs the same for a grid, so nothing would be gained.
  if (totalCost(grid.bands) > totalCost(everySize.bands) / 2) return everySize;
  const taken = `took ${formatCount(grid.points.length)} on a logarithmic grid`;
  const cause = `all ${formatCount(pages)} sizes would take minutes`;
  return { ...grid, note: `${choice.label}: ${cause}, so ${taken}; --frames all asks for every one` };
}

export function planCurve(profile: SweepProfile, choice: AnyChoice, spec: FrameSpec | undefined): CurvePlan {
  if (isVariable(choice)) return planVariable(profile, choice, spec);
  const plan = planFixed(profile, choice, spec);
  const { rate } = profile.scale;
  const smallestGood = Math.round(SMALLEST_GOOD_MINIATURE / rate);
  if (rate === 1 || plan.note || plan.points[0] >= smallestGood) return plan;
  return { ...plan, note: `sampled at ${rate}, counts in under ${formatCount(smallestGood)} frames are rough` };
}

/** Profiles the trace, which takes at most one pass over it. */
export function planSweep(trace: Trace, { choices, frames, warmup }: SweepSettings): SweepPlan {
  const scale = scaleOf(trace, warmup);
  if (scale.references <= 0) {
    const all = countOf(scale.references + warmup, "reference");
    throw new InputError(`${trace.name}: the warm-up leaves none of its ${all} to count`);
  }
  const profile = { ...profileTrace(trace, Math.floor(warmup * scale.timeRate)), scale };
  const failures: Failures = new Map();
  const plans = choices.flatMap((choice) => {
    try {
      return planCurve(profile, choice, frames);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      failures.set(choice, messageOf(error));
      return [];
    }
  });
  const heading = {
    trace: trace.name,
    pageSize: trace.pageSize,
    references: scale.references,
    coldFaults: enlargeCount(scale, profile.coldFaults),
    ...(scale.rate < 1 && { sampleRate: scale.rate }),
  };
  return { profile, heading, plans, failures };
}
