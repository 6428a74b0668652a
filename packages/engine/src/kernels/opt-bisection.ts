import { type References, WRITE } from "@faultcurve/trace";
import { futureOf } from "../future.ts";
import { solveReuseDepths } from "./reuse-depths.ts";
import type { Stack } from "./stack-curve.ts";

/** The OPT depth of each of the first `length` references, then of each page in `appended`. */
function optDepths({ ids, pages }: References, length: number, appended: Int32Array): Int32Array {
  const depths = new Int32Array(length + appended.length);
  const reuses = {
    start: new Int32Array(depths.length),
    end: new Int32Array(depths.length),
    time: new Int32Array(depths.length),
  };
  const lastMoment = new Int32Array(pages);
  let count = 0;
  let moment = 0;
  let previous = -1;
  for (let time = 0; time < depths.length; time++) {
    const page = time < length ? ids[time] : appended[time - length];
    if (page === previous) {
      depths[time] = 1;
      continue;
    }
    moment++;
    if (lastMoment[page] !== 0) {
      reuses.start[count] = lastMoment[page] + 1;
      reuses.end[count] = moment;
      reuses.time[count++] = time;
    }
    lastMoment[page] = moment;
    previous = page;
  }
  solveReuseDepths(reuses, count, moment, pages, depths);
  return depths;
}

/** OPT depths in about N log P steps however deep they are, for traces with very many pages. */
export class OptBisection implements Stack {
  private readonly trace: References;
  private readonly finalOrder: Int32Array;
  private readonly depths: Int32Array;

  constructor(trace: References) {
    this.trace = trace;
    // Only write-backs need the final stack.
    const writes = trace.flags.includes(WRITE);
    this.finalOrder = writes ? this.probeOrder(trace.ids.length) : new Int32Array(0);
    this.depths = optDepths(trace, trace.ids.length, this.finalOrder);
  }

  advance(from: number, to: number, depths: Int32Array): void {
    depths.set(this.depths.subarray(from, to));
  }

  depthsAt(time: number): Int32Array {
    const atEnd = time === this.trace.ids.length;
    const order = atEnd ? this.finalOrder : this.probeOrder(time);
    const probed = atEnd ? this.depths : optDepths(this.trace, time, order);
    const depths = new Int32Array(this.trace.pages);
    order.forEach((page, index) => {
      depths[page] = probed[time + index];
    });
    return depths;
  }

  /**
   * The pages seen by `time`: the latest, then the others by next use. Referenced in this order, each is found at
   * the depth it had at `time`, since a miss can always evict a page that has been probed already.
   */
  private probeOrder(time: number): Int32Array {
    const { nextUse, pageAt } = futureOf(this.trace);
    const uses = [time - 1];
    for (let past = 0; past < time - 1; past++) if (nextUse[past] >= time) uses.push(nextUse[past]);
    return Int32Array.from(uses).sort().map(pageAt);
  }
}
