// Which bands take turns on one thread, so that one reading of a streamed trace serves them all.
import { totalCost } from "@faultcurve/engine";
import type { Band } from "@faultcurve/models";
import { memoryBudget, type Trace } from "@faultcurve/trace";

/**
 * In nanoseconds a reference. Reading takes about a twentieth of a pass this long. The bands of a pass all finish at its
 * end, so a longer one would only lose more to a kill.
 */
const PASS_COST = 200;
/** A worker's heap and code, and the blocks that it has read. */
const THREAD_BYTES = 80 * 2 ** 20;
/** The arrays of a pass may linger while the next one starts. */
const LINGERING = 2;

type Sized = Pick<Band, "cost" | "bytes">;

export const totalBytes = (bands: readonly Sized[]): number => bands.reduce((sum, { bytes = 0 }) => sum + bytes, 0);

/** Each band joins the cheapest pass with room, the costliest first. So passes are alike, even if estimates are off. */
function deal<B extends Sized>(bands: readonly B[], count: number, mostBytes: number): B[][] {
  const passes = Array.from({ length: count }, () => ({ bands: [] as B[], cost: 0, bytes: 0 }));
  for (const band of bands.toSorted((a, b) => b.cost - a.cost)) {
    const { cost, bytes = 0 } = band;
    const open = passes.filter((pass) => pass.bands.length === 0 || pass.bytes + bytes <= mostBytes);
    if (open.length === 0) passes.push({ bands: [band], cost, bytes });
    else {
      const cheapest = open.reduce((best, pass) => (pass.cost < best.cost ? pass : best));
      cheapest.bands.push(band);
      cheapest.cost += cost;
      cheapest.bytes += bytes;
    }
  }
  return passes.map((pass) => pass.bands).filter((pass) => pass.length > 0);
}

/** Unless the trace streams, each band is a pass. `threads` is as many of the workers as memory allows. */
export function intoPasses<B extends Sized>(
  [{ stream, pages }]: readonly Trace[],
  bands: readonly B[],
  workers: number,
): { passes: B[][]; threads: number } {
  if (!stream) return { passes: bands.map((band) => [band]), threads: workers };
  const budget = memoryBudget(pages);
  const largest = bands.reduce((most, { bytes = 0 }) => Math.max(most, bytes), 0);
  const threads = Math.max(1, Math.min(workers, Math.floor(budget / (THREAD_BYTES + LINGERING * largest))));
  // Where there is no room at all, small bands still share a pass, since they take less than the reading does.
  const mostBytes = Math.max(THREAD_BYTES / 8, (budget / threads - THREAD_BYTES) / LINGERING);
  const wanted = Math.max(totalCost(bands) / (PASS_COST * stream.length), totalBytes(bands) / mostBytes, 1);
  const count = Math.min(bands.length, threads * Math.ceil(wanted / threads));
  return { passes: deal(bands, count, mostBytes), threads };
}
