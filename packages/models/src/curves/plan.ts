import { formatCount } from "@faultcurve/core";
import { isVariable, logarithmicGrid, parameterValues, totalCost, type VariableChoice } from "@faultcurve/engine";
import type { Trace } from "@faultcurve/trace";
import { framesAsked } from "../shared/amounts.ts";
import type { Band, Plan } from "../shared/model.ts";
import { choiceOf } from "../shared/portable.ts";
import { countedReferences } from "../shared/replays.ts";
import { bandsToSimulate, type CurveShapes, profileOf } from "./count.ts";
import { enlargeCount, scaleOf } from "./sampling.ts";

/** With no sizes asked for, a policy gets every size if that takes about a minute of one thread or less. */
const EVERY_SIZE_BUDGET = 60e9;
const GRID_BUDGET = 10e9;
const GRID_DENSITIES = [32, 16, 8, 4, 2];
/** In fewer frames than this, the sample of a trace tells little of the memory that it stands for. */
const FEWEST_GOOD_FRAMES = 32;

type Request = CurveShapes["request"];

interface Points {
  points: Float64Array;
  bands: Band<CurveShapes>[];
  note?: string;
}

function planAt(trace: Trace, { policy, warmup }: Request, points: Float64Array): Points {
  return { points, bands: bandsToSimulate(trace, { task: { policy, warmup }, points }) };
}

function planVariable(trace: Trace, request: Request, { variable }: VariableChoice): Points {
  const { label, values, frames } = request;
  const plan = planAt(trace, request, parameterValues(variable, values, countedReferences(trace, 0)));
  if (!frames || values) return plan;
  const advice = `choose points with ${variable.name}:${variable.parameter.name}=10/100/1000`;
  return { ...plan, note: `${label} has no fixed size, so --frames does not apply to it; ${advice}` };
}

function planFixed(trace: Trace, request: Request, enlarge: (frames: number) => number): Points {
  const { pages } = trace;
  if (request.frames) return planAt(trace, request, framesAsked(request.frames, enlarge(pages)));
  const everySize = planAt(trace, request, framesAsked("all", pages).map(enlarge));
  if (totalCost(everySize.bands) <= EVERY_SIZE_BUDGET) return everySize;
  const grids = GRID_DENSITIES.map((perDoubling) =>
    planAt(trace, request, logarithmicGrid(pages, perDoubling).map(enlarge)),
  );
  const grid = grids.find(({ bands }) => totalCost(bands) <= GRID_BUDGET) ?? grids[grids.length - 1];
  // A one-pass kernel costs the same for a grid, so nothing would be gained.
  if (totalCost(grid.bands) > totalCost(everySize.bands) / 2) return everySize;
  const taken = `took ${formatCount(grid.points.length)} on a logarithmic grid`;
  const cause = `all ${formatCount(pages)} sizes would take minutes`;
  return { ...grid, note: `${request.label}: ${cause}, so ${taken}; --frames all asks for every one` };
}

/** A plan follows from the trace and the request alone, never from the clock or the workers. */
export function planCurves([trace]: readonly Trace[], request: Request): Plan<CurveShapes> {
  const { policy, seeds, warmup } = request;
  const scale = scaleOf(trace, warmup);
  const { rate, references } = scale;
  const enlarge = (frames: number): number => Math.round(frames / rate);
  const choice = choiceOf(policy);
  const { points, bands, note } = isVariable(choice)
    ? planVariable(trace, request, choice)
    : planFixed(trace, request, enlarge);
  const fewestGood = enlarge(FEWEST_GOOD_FRAMES);
  const rough = rate < 1 && !isVariable(choice) && points[0] < fewestGood;
  const coldFaults = enlargeCount(scale, profileOf(trace, warmup).coldFaults);
  const estimate = rate < 1 && { sampleRate: rate };
  return {
    facts: { pageSize: trace.pageSize, references, coldFaults, ...estimate, pages: enlarge(trace.pages) },
    series: seeds.map((seed) => ({ task: { policy: { ...policy, seed }, warmup }, points, bands })),
    notes: note
      ? [note]
      : rough
        ? [`sampled at ${rate}, counts in under ${formatCount(fewestGood)} frames are rough`]
        : [],
  };
}
