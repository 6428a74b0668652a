// What the figures of one run show, in a size that does not grow with the trace.
import { type Allocations, blockNameAt } from "@faultcurve/trace";
import type { AllocatorSpec } from "./choice.ts";
import { SHORT_TRACE } from "./options.ts";
import { Replay } from "./replay.ts";
import { liveSlots } from "./segments.ts";
import { powerHolding } from "./structures/buddies.ts";

const MOST_SAMPLES = 100;
const MOST_BANDS = 128;

/** How much of a band of addresses its blocks cover, at least. */
export const SHADES = [
  { label: "full", from: 0.95 },
  { label: "half or more", from: 0.5 },
  { label: "under half", from: Number.MIN_VALUE },
];

/** A stretch of addresses, under a block's name in a short trace and else under a shade. */
interface Strip {
  label: string;
  bottom: number;
  top: number;
}

/** The strip from one time to another. */
export type Area = [label: string, left: number, right: number, bottom: number, top: number];

export interface Timeline {
  /** Rising counts of steps done. */
  times: number[];
  /** The most since the time before. */
  live: number[];
  held: number[];
  shaded: boolean;
  areas: Area[];
}

function eachBlock(replay: Replay, visit: (step: number, bottom: number, top: number) => void): void {
  for (const slot of liveSlots(replay)) {
    const [step, address] = [replay.askedAt[slot], replay.addressOf(slot)];
    if (address !== undefined) visit(step, address, address + replay.spanAt(step));
  }
}

function blockStrips(replay: Replay): Strip[] {
  const strips: Strip[] = [];
  eachBlock(replay, (step, bottom, top) => strips.push({ label: blockNameAt(replay.trace, step), bottom, top }));
  return strips;
}

/** Bands double in width whenever a block lies above them all, so they end up fitting the addresses in use. */
function shadedStrips(replay: Replay): Strip[] {
  let width = 1;
  let covered = new Float64Array(MOST_BANDS);
  let highest = 0;
  eachBlock(replay, (_, bottom, top) => {
    if (top > width * MOST_BANDS) {
      const [wider, earlier] = [powerHolding(top / MOST_BANDS, width), covered];
      covered = new Float64Array(MOST_BANDS);
      for (const [band, bytes] of earlier.entries()) covered[Math.floor((band * width) / wider)] += bytes;
      width = wider;
    }
    if (top > highest) highest = top;
    for (let band = Math.floor(bottom / width); band * width < top; band++)
      covered[band] += Math.min(top, (band + 1) * width) - Math.max(bottom, band * width);
  });
  const strips: Strip[] = [];
  for (const [band, bytes] of covered.entries()) {
    const [bottom, top] = [band * width, Math.min(highest, (band + 1) * width)];
    const label = bytes > 0 && SHADES.find(({ from }) => bytes / (top - bottom) >= from)?.label;
    const last = strips.at(-1);
    if (last && last.label === label && last.top === bottom) last.top = top;
    else if (label) strips.push({ label, bottom, top });
  }
  return strips;
}

export function timelineOf(trace: Allocations, allocator: AllocatorSpec, memory: number): Timeline {
  const replay = new Replay(trace, allocator, memory);
  const { length } = trace.kinds;
  const samples = Math.min(length, MOST_SAMPLES);
  const timeline: Timeline = { times: [0], live: [0], held: [0], shaded: length > SHORT_TRACE, areas: [] };
  const addSample = (time: number, live: number, held: number): void => {
    timeline.times.push(time);
    timeline.live.push(live);
    timeline.held.push(held);
  };
  // In a short trace, what a step leaves is drawn from its own time to the next.
  const shift = timeline.shaded ? 0 : 1;
  let open = new Map<string, Area>();
  for (let sample = 1, at = 0; sample <= samples; sample++) {
    const [from, to] = [at, Math.round((sample * length) / samples)];
    let [live, held] = [0, 0];
    for (; at < to; at++) {
      replay.step(at);
      live = Math.max(live, replay.live);
      held = Math.max(held, replay.heap.held);
    }
    addSample(to, live, held);
    const earlier = open;
    open = new Map();
    for (const { label, bottom, top } of timeline.shaded ? shadedStrips(replay) : blockStrips(replay)) {
      const key = `${bottom} ${top} ${label}`;
      const area: Area = earlier.get(key) ?? [label, from + shift, to, bottom, top];
      if (!earlier.has(key)) timeline.areas.push(area);
      area[2] = to + shift;
      open.set(key, area);
    }
  }
  if (!timeline.shaded) addSample(length + 1, replay.live, replay.heap.held);
  return timeline;
}
