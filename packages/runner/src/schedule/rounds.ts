import type { Results } from "@faultcurve/models";
import { KnownPoints } from "../store/points.ts";
import type { PlannedSeries, PlannedUnit } from "./plan.ts";

/** A series, with what is known of it so far. */
export interface Work extends PlannedSeries {
  planned: PlannedUnit;
  known: KnownPoints;
}

/** The points that a unit wants. As a rule they are all in its plan, but a refinement adds some after each round. */
export class Rounds {
  readonly works: Work[];
  private state: unknown;

  private constructor(planned: PlannedUnit, works: Work[]) {
    this.works = works;
    this.state = planned.refinement?.state;
  }

  static async load(planned: PlannedUnit): Promise<Rounds> {
    const works: Work[] = [];
    for (const series of planned.series)
      works.push({ ...series, planned, known: await KnownPoints.load(planned.store, series.key) });
    return new Rounds(planned, works);
  }

  /** Goes on to the first round that lacks any points, and gives those. It is empty once the last round is known. */
  missing(): [Work, Float64Array][] {
    for (;;) {
      const missing = this.works.flatMap((work): [Work, Float64Array][] => {
        const covered = work.known.covers(work.points);
        const points = covered.includes(1) ? work.points.filter((_, at) => !covered[at]) : work.points;
        return points.length > 0 ? [[work, points]] : [];
      });
      if (missing.length > 0 || this.state === undefined) return missing;
      const next = this.works[0].planned.job.model.refine?.(this.state, this.works.map(withColumns));
      this.state = next?.state;
      for (const work of this.works) work.points = next?.points ?? work.points;
    }
  }
}

export function withColumns({ task, points, known }: Work): Results["series"][number] {
  return { task, points, columns: known.columnsAt(points) };
}
