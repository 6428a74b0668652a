import { type Curve, isVariable } from "@faultcurve/engine";
import type { Request } from "./plan.ts";
import type { PointCounts } from "./task.ts";

/** What all curves of one trace share. */
export type CurveHeading = Pick<Curve, "trace" | "pageSize" | "references" | "coldFaults" | "sampleRate">;

export function toCurve(heading: CurveHeading, { choice, points }: Request, counts: PointCounts): Curve {
  const { faults, writeBacks, spaceTime } = counts;
  const named = { ...heading, policy: choice.label };
  if (isVariable(choice) && spaceTime) {
    // Under PFF a larger parameter need not take more memory.
    const order = spaceTime.map((_, at) => at).sort((a, b) => spaceTime[a] - spaceTime[b] || a - b);
    const sorted = (column: Float64Array): Float64Array => order.map((at) => column[at]);
    return {
      ...named,
      frames: sorted(spaceTime).map((sum) => sum / heading.references),
      faults: sorted(faults),
      writeBacks: sorted(writeBacks),
      variable: { parameter: sorted(points), spaceTime: sorted(spaceTime) },
    };
  }
  const seeded = !isVariable(choice) && choice.seed !== undefined;
  return { ...named, frames: points, faults, writeBacks, ...(seeded && { seed: choice.seed }) };
}
