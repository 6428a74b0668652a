import type { Pass } from "@faultcurve/engine";
import type { Allocations } from "@faultcurve/trace";
import type { Laws } from "../shared/laws.ts";
import type { AllocatorSpec } from "./choice.ts";
import { type Least, leastMemory } from "./least-memory.ts";
import { type Counts, countsOf } from "./replay.ts";
import { type StepView, type ViewRequest, viewSteps } from "./step-view.ts";
import { type Timeline, timelineOf } from "./timeline.ts";

export interface Task {
  allocator: AllocatorSpec;
  /** Given if the least memory is to be found, in place of the point. */
  effort?: number;
  view?: ViewRequest;
  keepsTimeline?: boolean;
}

/** Of one trace under one allocator in one memory. */
export interface Outcome {
  counts: Counts;
  least?: Least;
  view?: StepView;
  timeline?: Timeline;
}

export interface NamedOutcome extends Outcome {
  trace: string;
  allocator: string;
}

/** What the laws know of a trace without an allocator. */
export interface Totals {
  requests: number;
  peakLive: number;
  /** Whether every block is freed by the end. */
  balanced: boolean;
}

export function* outcomeOf(
  trace: Allocations,
  { allocator, effort, view, keepsTimeline }: Task,
  point: number,
): Pass<Outcome> {
  const least = effort === undefined ? undefined : yield* leastMemory(trace, allocator, effort);
  const memory = least?.memory ?? point;
  return {
    counts: countsOf(trace, allocator, memory),
    least,
    view: view && viewSteps(trace, allocator, memory, view),
    timeline: keepsTimeline ? timelineOf(trace, allocator, memory) : undefined,
  };
}

export function lawsOf({ counts, least }: Outcome, totals: Totals): Laws {
  const { memory_bytes: memory, peak_live_bytes: live, peak_held_bytes: held, failures } = counts;
  return {
    "every request is counted": counts.requests === totals.requests,
    "live ≤ held ≤ memory": live <= held && held <= memory,
    "the largest hole ≤ the free bytes ≤ memory":
      counts.largest_hole_bytes <= counts.free_bytes && counts.free_bytes <= memory,
    "with no failure, the peak of live bytes is the trace's": failures > 0 || live === totals.peakLive,
    "freeing everything frees all memory": !totals.balanced || counts.free_bytes === memory,
    "the least memory serves the trace": !least || failures === 0,
  };
}

/** The places, among outcomes by rising memory, that have more failures than the one before. */
export function risesIn(curve: readonly Outcome[]): number[] {
  return curve.flatMap(({ counts }, at) => (at > 0 && counts.failures > curve[at - 1].counts.failures ? at : []));
}
