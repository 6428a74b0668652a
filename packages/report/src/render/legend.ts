import { shorten, textWidth } from "./fonts.ts";
import { GREY, INK, type Label, type Paper, placed, round, textLayer } from "./paper.ts";
import type { Plot } from "./plot.ts";
import type { Style } from "./styles.ts";

/** What stands before a label in the legend. */
interface Entry {
  label: string;
  colour: string;
  line?: { dash: readonly number[]; weight: number };
  marker?: { shape: string; size: number; fill: string };
}

export const GUIDE = { dash: [3, 3], weight: 0.6 };
export const markerSize = ({ em }: Paper): number => round(0.24 * em * em);
export const ringSize = ({ em }: Paper): number => round(1.1 * em * em);
export const dashOf = (dash: readonly number[], { stroke }: Paper): number[] =>
  dash.map((part) => round(part * stroke));

function entriesOf(plots: readonly Plot[], styles: Map<string, Style>, paper: Paper, markers: boolean): Entry[] {
  const lines = plots.flatMap((plot) => plot.lines);
  const entries = lines.flatMap(({ key, label, shape, filled }): Entry[] => {
    const style = styles.get(key);
    if (!style) return [];
    const marker = { shape: style.marker, size: markerSize(paper), fill: filled ? style.colour : "white" };
    const line = { dash: style.dash, weight: 1 };
    return [
      { label, colour: style.colour, ...(shape === "dots" ? { marker } : markers ? { line, marker } : { line }) },
    ];
  });
  const symbol = (label: string, colour: string, shape: string, fill: string): number =>
    entries.push({ label, colour, marker: { shape, size: 0.7 * ringSize(paper), fill } });
  for (const { label = "", colour } of plots.flatMap((plot) => plot.boxes ?? []))
    symbol(label, colour, "square", colour);
  for (const { label = "" } of plots.flatMap((plot) => plot.guides ?? []))
    entries.push({ label, colour: GREY, line: GUIDE });
  if (lines.some((line) => line.rises?.length)) symbol("anomalies", INK, "M-1,-1V1M-.3,-1V1M1,-1V1", "white");
  if (lines.some((line) => line.ringed !== undefined)) symbol("worst anomaly", INK, "circle", "white");
  return entries.filter(({ label }, at) => label !== "" && entries.findIndex((other) => other.label === label) === at);
}

/** The widths of as many columns as fit, filled row by row. */
function columnsFor(widths: readonly number[], room: number): number[] {
  for (let rows = 1; ; rows++) {
    const count = Math.ceil(widths.length / rows);
    const columns = Array.from({ length: count }, (_, column) =>
      Math.max(...widths.filter((_, at) => at % count === column)),
    );
    if (count <= 1 || columns.reduce((sum, width) => sum + width) <= room) return columns;
  }
}

interface Block {
  height: number;
  /** Takes the top left corner. */
  layers(left: number, top: number): object[];
}

function blockOf(entries: readonly Entry[], paper: Paper): Block {
  const { em, lineHeight, stroke, width } = paper;
  const [pad, gap] = [0.35 * em, 0.9 * em];
  const sampleOf = ({ line }: Entry): number => (line ? 2.5 : 1) * em;
  const texts = entries.map(({ label }) => shorten(label, em, width - 4.5 * em));
  const widths = texts.map((text, at) => sampleOf(entries[at]) + pad + textWidth(text, em) + gap);
  const columns = columnsFor(widths, width - 2 + gap);
  const before = (column: number): number => columns.slice(0, column).reduce((sum, each) => sum + each, 0);
  const layers = (left: number, top: number): object[] => {
    const start = left + (width - before(columns.length) + gap) / 2;
    const spots = entries.map((entry, at) => ({
      ...entry,
      sample: sampleOf(entry),
      x: start + before(at % columns.length),
      y: top + (Math.floor(at / columns.length) + 0.5) * lineHeight,
    }));
    const rules = spots.flatMap(({ x, y, sample, colour, line }) =>
      line
        ? {
            x,
            x2: x + sample,
            y,
            y2: y,
            stroke: colour,
            strokeDash: dashOf(line.dash, paper),
            strokeWidth: line.weight * stroke,
          }
        : [],
    );
    const markers = spots.flatMap(({ x, y, sample, colour, line, marker }) =>
      marker ? { x: x + sample - (line ? 0.6 : 0.5) * em, y, stroke: colour, ...marker } : [],
    );
    const labels = spots.map(({ x, y, sample }, at): Label => ({ x: x + sample + pad, y, text: texts[at] }));
    return [
      ...placed({ type: "rule" }, rules),
      ...placed({ type: "point", opacity: 1, strokeWidth: round(0.7 * stroke) }, markers),
      ...textLayer(labels, paper),
    ];
  };
  return { height: entries.length === 0 ? 0 : Math.ceil(entries.length / columns.length) * lineHeight, layers };
}

/** A legend of our own, since Vega's cannot show a dash and a marker together. The lines come above the rest. */
export function legendOf(plots: readonly Plot[], styles: Map<string, Style>, paper: Paper, markers: boolean): Block {
  const entries = entriesOf(plots, styles, paper, markers);
  const whole = blockOf(entries, paper);
  if (whole.height <= paper.lineHeight) return whole;
  const labels = new Set(plots.flatMap(({ lines }) => lines.map((line) => line.label)));
  const [upper, lower] = [true, false].map((isLine) =>
    blockOf(
      entries.filter(({ label }) => labels.has(label) === isLine),
      paper,
    ),
  );
  return {
    height: upper.height + lower.height,
    layers: (left, top) => [...upper.layers(left, top), ...lower.layers(left, top + upper.height)],
  };
}
