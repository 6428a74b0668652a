// Each allocator on ten times the live blocks and requests. A search of a list would take a hundred times as long.
import { formatCount, Random } from "@faultcurve/core";
import type { Allocations } from "@faultcurve/trace";
import { ALLOCATORS } from "../../packages/models/src/allocate/allocators/index.ts";
import { type AllocatorSpec, chooseAllocator } from "../../packages/models/src/allocate/choice.ts";
import { countsOf } from "../../packages/models/src/allocate/replay.ts";
import { Ledger } from "../../packages/trace/src/allocations/ledger.ts";
import { atMost, rounded, type Section, show } from "./section.ts";

const LIVE_BLOCKS = [1000, 10_000, 100_000];
const MOST_GROWTH = 15;
const ROUNDS = 7;

/** Leaves as many holes as blocks, and then replaces random blocks. Sizes run from 8 bytes to 4K, the small ones commoner. */
function churn(live: number, seed: number): Allocations {
  const [ledger, random] = [new Ledger(), new Random(seed)];
  const size = (): number => Math.round(2 ** (3 + 9 * random.fraction()));
  for (let id = 0; id < 2 * live; id++) ledger.allocate(id, size());
  for (let id = 0; id < live; id++) ledger.free(2 * id + 1);
  for (let turn = 0; turn < 4 * live; turn++) ledger.resize(2 * random.below(live), size());
  return ledger.finish();
}

/** The mean processor time of a run, in milliseconds. */
function timeOf(traces: readonly Allocations[], allocator: AllocatorSpec): number {
  // Compaction gets so little room that it happens often.
  const room = allocator.settings.compact ? 0.5 : 16;
  const before = process.cpuUsage();
  for (const trace of traces) countsOf(trace, allocator, Math.ceil(room * trace.peakLive));
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / traces.length;
}

export const allocators: Section = async () => {
  // Equal work at each size, in different traces, since a processor learns the branches of a short one by heart.
  const most = Math.max(...LIVE_BLOCKS);
  const traces = LIVE_BLOCKS.map((live) => Array.from({ length: most / live }, (_, seed) => churn(live, seed)));
  const rows = [...ALLOCATORS.map(({ name }) => name), "first-fit:compact"].map((label) => {
    const allocator = chooseAllocator(label);
    const rounds = Array.from({ length: ROUNDS }, () => traces.map((alike) => timeOf(alike, allocator)));
    const times = traces.map((_, at) => Math.min(...rounds.map((round) => round[at])));
    return [label, ...times.map(rounded), ...times.slice(1).map((time, at) => atMost(time / times[at], MOST_GROWTH))];
  });
  const head = [...LIVE_BLOCKS.map((live) => `${formatCount(live)} live, ms`), "first growth", "second growth"];
  show("Allocators, with six requests for each live block", ["allocator", ...head], rows);
};
