import { formatCount, spread } from "@faultcurve/core";
import type { Axis, Boxes, Plot } from "@faultcurve/report";

export interface Layer<Row> {
  label: string;
  colour: string;
  value(row: Row): number;
}

/** More bars would be thinner than a printer's line, or the gaps between them would. */
const MOST_BARS = 48;
/** Of the room that each bar has. */
const BAR_WIDTH = 0.84;

/** An axis on which the sizes lie evenly, and the left and right edge of each one's bar. */
function barsFor(sizes: readonly number[]): { x: Axis; edges: number[][] } {
  const [first, last] = [sizes[0], sizes[sizes.length - 1]];
  const middle = sizes[sizes.length >> 1];
  const isLog = Math.abs(middle - Math.sqrt(first * last)) < Math.abs(middle - (first + last) / 2);
  const places = isLog ? sizes.map(Math.log2) : sizes;
  const edges = places.map((place, at) => {
    const gaps = [place - places[at - 1], places[at + 1] - place].filter(Number.isFinite);
    const half = (BAR_WIDTH / 2) * (gaps.length > 0 ? Math.min(...gaps) : 1);
    // Powers differ in their last digits from one machine to another, and figures must not.
    return [place - half, place + half].map((edge) => Number((isLog ? 2 ** edge : edge).toPrecision(10)));
  });
  const ticks = sizes.map((value) => ({ value, label: formatCount(value) }));
  const range = [edges[0][0], edges[edges.length - 1][1]] as const;
  return { x: { title: "Frames", scale: isLog ? "log" : "linear", ticks, range }, edges };
}

/** Two plots with a bar for each size: of the counts, and of their shares. Layers with nothing to show are left out. */
export function stackedPlots<Row extends { frames: number }>(
  all: readonly Row[],
  layers: readonly Layer<Row>[],
  what: string,
): Plot[] {
  const rows = spread(all, MOST_BARS);
  const { x, edges } = barsFor(rows.map(({ frames }) => frames));
  const values = rows.map((row) => layers.map((layer) => layer.value(row)));
  const sumOf = (parts: readonly number[]): number => parts.reduce((sum, part) => sum + part, 0);
  const boxesOf = (unitOf: (bar: readonly number[]) => number): Boxes[] =>
    layers
      .map(({ label, colour }, layer): Boxes => {
        const corners = values.flatMap((bar, at): Boxes["corners"] => {
          const [bottom, top] = [layer, layer + 1].map((end) => sumOf(bar.slice(0, end)) / unitOf(bar));
          return bar[layer] === 0 ? [] : [[edges[at][0], edges[at][1], bottom, top]];
        });
        return { label, colour, corners };
      })
      .filter(({ corners }) => corners.length > 0);
  return [
    { x, y: { title: what, scale: "linear" }, lines: [], boxes: boxesOf(() => 1) },
    { x, y: { title: "Share", scale: "linear", unit: "share", range: [0, 1] }, lines: [], boxes: boxesOf(sumOf) },
  ];
}
