// Each allocator on ten times the live blocks and requests. A search of a list would take a hundred times as long.
import { formatCount, Random } from "@faultcurve/core";
import { ALLOCATORS } from "../../packages/models/src/allocate/allocators/index.ts";
import { chooseAllocator } from "../../packages/models/src/allocate/choice.ts";
import { countsOf } from "../../packages/models/src/allocate/replay.ts";
import { readTypedSteps } from "../../packages/trace/src/allocations/text.ts";
import { atMost, rounded, type Section, show } from "./section.ts";

const LIVE_BLOCKS = [1000, 10_000, 100_000];
const MOST_GROWTH = 15;
const ROUNDS = 5;

/** Leaves as many holes as blocks, and then replaces random blocks. Sizes run from 8 bytes to 4K, the small ones commoner. */
function churn(live: number, seed: number): string {
  const random = new Random(seed);
  const size = (): number => Math.round(2 ** (3 + 9 * random.fraction()));
  const lines = [
    ...Array.from({ length: 2 * live }, (_, id) => `a ${id} ${size()}`),
    ...Array.from({ length: live }, (_, id) => `f ${2 * id + 1}`),
    ...Array.from({ length: 4 * live }, () => `r ${2 * random.below(live)} ${size()}`),
  ];
  return lines.join("\n");
}

/** For each size, the mean processor time of the work on an item, in milliseconds and in the best round. */
function timesOf<Item>(sizes: readonly Item[][], work: (item: Item) => unknown): number[] {
  const meanOf = (items: Item[]): number => {
    const before = process.cpuUsage();
    for (const item of items) work(item);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000 / items.length;
  };
  const rounds = Array.from({ length: ROUNDS }, () => sizes.map(meanOf));
  return sizes.map((_, at) => Math.min(...rounds.map((round) => round[at])));
}

const growthOf = (times: number[]): string[] => times.slice(1).map((time, at) => atMost(time / times[at], MOST_GROWTH));

export const allocators: Section = async () => {
  // Equal work at each size, in different traces, since a processor learns the branches of a short one by heart.
  const most = Math.max(...LIVE_BLOCKS);
  const texts = LIVE_BLOCKS.map((live) => Array.from({ length: most / live }, (_, seed) => churn(live, seed)));
  const reading = timesOf(texts, readTypedSteps);
  const traces = texts.map((alike) => alike.map((text) => readTypedSteps(text).allocations));
  const replays = [...ALLOCATORS.map(({ name }) => name), "first-fit:compact"].map((label) => {
    const allocator = chooseAllocator(label);
    // Compaction gets so little room that it happens often.
    const room = allocator.settings.compact ? 0.5 : 16;
    return { label, times: timesOf(traces, (trace) => countsOf(trace, allocator, Math.ceil(room * trace.peakLive))) };
  });
  const head = ["allocator", ...LIVE_BLOCKS.map((live) => `${formatCount(live)} live, ms`), "growth", "growth"];
  for (const withReading of [false, true]) {
    const rows = replays.map(({ label, times: own }) => {
      const times = own.map((time, at) => time + (withReading ? reading[at] : 0));
      return [label, ...times.map(rounded), ...growthOf(times)];
    });
    show(
      `Allocators, with six requests for each live block: ${withReading ? "with reading" : "the replay"}`,
      head,
      rows,
    );
  }
};
