import type { References } from "@faultcurve/trace";
import { OptTracks } from "./opt-tracks.ts";
import type { Stack } from "./stack-curve.ts";

/** OPT depths at a cost that hardly grows with depth, for traces with many pages. */
export class OptRuns implements Stack {
  private readonly trace: References;
  private readonly tracks: OptTracks;

  constructor(trace: References) {
    this.trace = trace;
    this.tracks = new OptTracks(trace.pages);
  }

  advance(from: number, to: number, depths: Int32Array): void {
    const { ids } = this.trace;
    for (let time = from; time < to; time++) depths[time - from] = this.tracks.reference(ids[time] | 0);
  }

  /**
   * Refers to every page seen: the latest, then the others as OPT ranks them. In this order each is found at the
   * depth it had at `time`, since a miss can always evict a page that has been probed already.
   */
  depthsAt(time: number): Int32Array {
    const { ids, pages } = this.trace;
    // Probing spoils the tracks, which matters unless the trace is over.
    const tracks = time === ids.length ? this.tracks : this.tracksAt(time);
    const depths = new Int32Array(pages);
    const probe = (page: number): void => {
      if (depths[page] === 0 && tracks.hasSeen(page)) depths[page] = tracks.reference(page);
    };
    for (let next = time - 1; next < ids.length; next++) probe(ids[next] | 0);
    for (let past = time - 1; past >= 0; past--) probe(ids[past] | 0);
    return depths;
  }

  private tracksAt(time: number): OptTracks {
    const { ids, pages } = this.trace;
    const tracks = new OptTracks(pages);
    for (let past = 0; past < time; past++) tracks.reference(ids[past] | 0);
    return tracks;
  }
}
