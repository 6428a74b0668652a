// More memory can fail where less did not, so bisection finds only a size that serves. To prove one the least, every
// smaller size must be seen to fail, but a run also speaks for the sizes in which it would have gone the same way.
import { InputError } from "@faultcurve/core";
import type { Pass } from "@faultcurve/engine";
import { ALLOCATE, type Allocations, FREE } from "@faultcurve/trace";
import { type AllocatorSpec, allocatorNamed } from "./choice.ts";
import { Replay } from "./replay.ts";

/** The most runs spent in looking for a larger memory that fails. */
const RUNS_ABOVE = 100;
/** Setting up a run costs about so many steps, and so many more for each slot. */
const STEPS_A_START = 100;
const STEPS_A_SLOT = 0.05;
const FIRST_STRIDE = 1 / 64;
const MOST_MEMORY = 2 ** 52;

export interface Least {
  /** It serves the trace, and a byte less does not. */
  memory: number;
  /** Every memory below this fails. It is `memory`, unless the search ran out of steps. */
  lowerBound: number;
  /** A larger memory that was seen to fail. */
  failsAgain: number | undefined;
}

/** The most that the live blocks ever keep from each other, which no placement can go below. */
function peakSpans(trace: Allocations, allocator: AllocatorSpec): number {
  const replay = new Replay(trace, allocator, 0);
  const spans = new Float64Array(trace.slotCount);
  let [sum, peak] = [0, 0];
  trace.kinds.forEach((kind, at) => {
    const slot = trace.slots[at];
    if (kind !== ALLOCATE) sum -= spans[slot];
    spans[slot] = kind === FREE ? 0 : replay.spanAt(at);
    sum += spans[slot];
    peak = Math.max(peak, sum);
  });
  return peak;
}

class Search {
  steps = 0;
  /** The sizes that have failed. */
  readonly failed: number[] = [];
  private readonly trace: Allocations;
  private readonly allocator: AllocatorSpec;

  constructor(trace: Allocations, allocator: AllocatorSpec) {
    this.trace = trace;
    this.allocator = allocator;
  }

  /** Runs up to the first failure. Every size from `memory` to just below `next` has the same outcome. */
  *attempt(memory: number): Pass<{ serves: boolean; next: number }> {
    yield 0;
    const replay = new Replay(this.trace, this.allocator, memory);
    const { length } = this.trace.kinds;
    let at = 0;
    while (at < length && replay.step(at)) at++;
    this.steps += at + STEPS_A_START + STEPS_A_SLOT * this.trace.slotCount;
    if (at < length) this.failed.push(memory);
    return { serves: at === length, next: replay.heap.sameBelow ?? memory + 1 };
  }

  /** A size that serves where a byte less does not, given that all below `from` fail. */
  *bisect(from: number): Pass<number> {
    let [low, high] = [from, from];
    for (let stride = Math.ceil(from * FIRST_STRIDE); ; stride *= 2) {
      if (high > MOST_MEMORY) throw new InputError("no memory of up to 2⁵² bytes was found to serve it");
      const { serves, next } = yield* this.attempt(high);
      if (serves) break;
      low = next;
      high = Math.max(next, high + stride);
    }
    // `high` serves, and the size just below `low` fails.
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      const { serves, next } = yield* this.attempt(middle);
      if (serves) high = middle;
      else low = next;
    }
    return high;
  }
}

/** `effort` is the most steps to replay in proving that nothing smaller serves. */
export function* leastMemory(trace: Allocations, allocator: AllocatorSpec, effort: number): Pass<Least> {
  const search = new Search(trace, allocator);
  let lowerBound = peakSpans(trace, allocator);
  let memory = yield* search.bisect(lowerBound);
  if (allocatorNamed(allocator.name).monotone || allocator.settings.compact)
    return { memory, lowerBound: memory, failsAgain: undefined };

  search.steps = 0;
  while (lowerBound < memory && search.steps < effort) {
    const { serves, next } = yield* search.attempt(lowerBound);
    if (serves) memory = lowerBound;
    else lowerBound = next;
  }
  search.steps = 0;
  for (let size = memory, runs = 0; runs < RUNS_ABOVE && size <= MOST_MEMORY && search.steps < effort / 10; runs++) {
    const { serves, next } = yield* search.attempt(size);
    if (!serves) break;
    size = next;
  }
  return { memory, lowerBound, failsAgain: search.failed.findLast((size) => size > memory) };
}
