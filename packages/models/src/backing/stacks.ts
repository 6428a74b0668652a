import { formatCount } from "@faultcurve/core";
import type { Axis, Boxes, Plot } from "@faultcurve/report";

export interface Layer<Row> {
  label: string;
  colour: string;
  value(row: Row): number;
}

interface Sized {
  frames: number;
}

export interface Stack<Row> {
  rows: readonly Row[];
  title: string | undefined;
  /** Stacks with the same key have one scale, so that they can be compared. */
  scaleKey: string;
}

const SHARE_AXIS: Axis = { title: "Share", scale: "linear", unit: "share", range: [0, 1] };
const HEADROOM = 1.04;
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

const sumOf = (parts: readonly number[]): number => parts.reduce((sum, part) => sum + part, 0);

/** Layers with nothing to show are left out. `unitOf` gives what a bar's values are divided by. */
function plotOf<Row extends Sized>(
  { rows: all, title }: Stack<Row>,
  layers: readonly Layer<Row>[],
  y: Axis,
  unitOf: (bar: readonly number[]) => number,
): Plot {
  const rows = all.filter((_, at) => at % Math.ceil(all.length / MOST_BARS) === 0);
  const { x, edges } = barsFor(rows.map(({ frames }) => frames));
  const values = rows.map((row) => layers.map((layer) => layer.value(row)));
  const boxes = layers.map(({ label, colour }, layer): Boxes => {
    const corners = values.flatMap((bar, at): Boxes["corners"] => {
      const [bottom, top] = [layer, layer + 1].map((end) => sumOf(bar.slice(0, end)) / unitOf(bar));
      return bar[layer] === 0 ? [] : [[edges[at][0], edges[at][1], bottom, top]];
    });
    return { label, colour, corners };
  });
  return { title, x, y, lines: [], boxes: boxes.filter(({ corners }) => corners.length > 0) };
}

/** With a bar for each size: a plot of each stack's counts, and then one of their shares. */
export function stackedPlots<Row extends Sized>(
  stacks: readonly Stack<Row>[],
  layers: readonly Layer<Row>[],
  what: string,
): Plot[] {
  const countAxis = ({ scaleKey }: Stack<Row>): Axis => {
    const alike = stacks.filter((stack) => stack.scaleKey === scaleKey);
    if (alike.length === 1) return { title: what, scale: "linear" };
    const rows = alike.flatMap((stack) => stack.rows);
    const tallest = rows.reduce((most, row) => Math.max(most, sumOf(layers.map((layer) => layer.value(row)))), 1);
    return { title: what, scale: "linear", range: [0, Math.ceil(HEADROOM * tallest)] };
  };
  return [
    ...stacks.map((stack) => plotOf(stack, layers, countAxis(stack), () => 1)),
    ...stacks.map((stack) => plotOf(stack, layers, SHARE_AXIS, sumOf)),
  ];
}
