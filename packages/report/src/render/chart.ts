import { formatCount, UsageError } from "@faultcurve/core";
import type { Layout } from "./figure.ts";
import { shorten, textWidth, wrapText } from "./fonts.ts";
import { axesLayer, dataLayers, type Frame, overhang, risesInView, stripLayer } from "./layers.ts";
import { legendOf, markerSize } from "./legend.ts";
import type { Look } from "./look.ts";
import {
  axisTitleSize,
  finish,
  type Label,
  type Paper,
  paperFor,
  placed,
  round,
  textLayer,
  titleBlock,
} from "./paper.ts";
import type { Chart, Line, Plot } from "./plot.ts";
import { rulersOf } from "./rulers.ts";
import { stylesFor } from "./styles.ts";
import { type Ruler, ticksOf } from "./ticks.ts";

// Vega-Lite cannot fit several panels to a width, so the margins are worked out here, with the font that is drawn.

/** In ems. */
const LEAST_PLOT = 4;
const WIDEST_STRIP_LABEL = 5.6;
const USUAL_LINES = 8;

/** Many lines get a taller plot, which spreads them. */
const aspectOf = ({ lines }: Plot): number => (lines.length > USUAL_LINES ? 0.9 : 0.66);

interface Panel {
  plot: Plot;
  x: Ruler;
  y: Ruler;
  titles: string[];
  xTitle: string[];
  /** The lines that have a row in the strip of anomalies. */
  strip: { line: Line; count: string }[];
}

const stripStep = ({ em }: Paper): number => Math.ceil(1.05 * em);

/** Between a plot and its title. */
const headroom = ({ strip }: Panel, paper: Paper): number =>
  strip.length * stripStep(paper) + (strip.length > 0 ? 0.7 : 0.45) * paper.em;

function columnsFor(panels: number, { mostColumns }: Paper): number {
  return panels === 4 ? Math.min(2, mostColumns) : Math.min(panels, mostColumns);
}

function panelOf(plot: Plot, paper: Paper, cell: number): Panel {
  const { x, y } = rulersOf(plot);
  const strip = plot.lines
    .map((line) => ({ line, count: formatCount(risesInView(line, x)) }))
    .filter(({ count }) => count !== "0");
  // The margins are not known yet, so this allows for wide ones.
  const xTitle = wrapText(x.title, axisTitleSize(paper), cell - 6.5 * paper.em);
  return { plot, x, y, strip, xTitle, titles: wrapText(plot.title ?? "", paper.em, cell - paper.em) };
}

/** A row of the strip is named where the margin has room, and else shows its line's marker. */
function stripLabels({ strip }: Panel, { em }: Paper): { texts: string[]; named: boolean; width: number } {
  const full = strip.map(({ line, count }) => `${shorten(line.label, em, 20 * em)} (${count})`);
  const named = full.every((text) => textWidth(text, em) <= WIDEST_STRIP_LABEL * em);
  const texts = named ? full : strip.map(({ count }) => count);
  return { texts, named, width: Math.max(0, ...texts.map((text) => textWidth(text, em))) + (named ? 0.6 : 1.9) * em };
}

function headLayers(panel: Panel, frame: Frame, cell: number): object[] {
  const { paper, left, width, styles } = frame;
  const { em, lineHeight, stroke } = paper;
  const { strip, titles } = panel;
  const middles = strip.map((_, row) => -(strip.length - row) * stripStep(paper) - 0.1 * em);
  const { texts, named, width: labelWidth } = stripLabels(panel, paper);
  const labels = texts.map((text, row): Label => ({ x: -0.5 * em, y: middles[row], text, align: "right" }));
  const markers = (named ? [] : strip).map(({ line }, row) => {
    const style = styles.get(line.key);
    return { x: 0.6 * em - labelWidth, y: middles[row], shape: style?.marker, stroke: style?.colour };
  });
  const bottom = -headroom(panel, paper);
  // A title is centred over the plot, or as near to that as its cell allows.
  const half = Math.max(0, ...titles.map((text) => textWidth(text, em))) / 2;
  const x = Math.min(width / 2, cell - left - half - 2);
  const heading = titles.map(
    (text, at): Label => ({ x, y: bottom - (titles.length - at - 0.5) * lineHeight, text, align: "center" }),
  );
  const rails = middles.map((y) => ({ x: 0, x2: width, y, y2: y }));
  return [
    ...placed({ type: "rule", color: "#f0f0f0", strokeWidth: round(0.66 * em) }, rails),
    ...stripLayer(
      frame,
      strip.map(({ line }) => line),
      middles,
    ),
    ...placed({ type: "point", opacity: 1, size: markerSize(paper), strokeWidth: round(0.7 * stroke) }, markers),
    ...textLayer([...labels, ...heading], paper),
  ];
}

function verticalTicks({ y }: Panel, { em }: Paper, height: number, cell: number): Frame["yTicks"] {
  const ticks = ticksOf(y, () => ((y.ticks ? 1.1 : 1.9) * em) / height);
  return ticks.map((tick) => ({ ...tick, label: shorten(tick.label, em, 0.42 * cell) }));
}

const widest = (ticks: Frame["yTicks"], { em }: Paper): number =>
  Math.max(0, ...ticks.map(({ label }) => textWidth(label, em)));

function leftMargin(panel: Panel, paper: Paper, ticks: Frame["yTicks"]): number {
  const labels = widest(ticks, paper);
  return Math.ceil(Math.max(labels + (panel.y.title ? 2.4 : 0.9) * paper.em, stripLabels(panel, paper).width + 1));
}

/** Enough for its rows, and for its axis's title unless that is very long. */
function leastHeight({ plot, y }: Panel, paper: Paper): number {
  const title = Math.min(textWidth(y.title, axisTitleSize(paper)) / paper.em - 1, 22);
  return paper.em * Math.max(LEAST_PLOT, 1.15 * (plot.rows ?? 0), title);
}

export function layOutChart({ name, title, caption, plots, cast = [] }: Chart, look: Look): Layout {
  const paper = paperFor(look, plots.length > 1 ? "wide" : "column");
  const { em, lineHeight } = paper;
  const columns = Math.min(plots.length, look.columns ?? columnsFor(plots.length, paper));
  const rows = Math.ceil(plots.length / columns);
  const cell = Math.floor(paper.width / columns);
  const panels = plots.map((plot) => panelOf(plot, paper, cell));
  const styles = stylesFor([...cast, ...plots.flatMap(({ lines }) => lines.map((line) => line.key))]);
  const markers = !look.hide?.includes("markers");
  const heading = titleBlock(title, paper);
  const legend = legendOf(look.hide?.includes("legend") ? [] : plots, styles, paper, markers);

  const most = (measure: (panel: Panel, at: number) => number): number => Math.ceil(Math.max(...panels.map(measure)));
  const top = most((panel) => 0.25 * em + panel.titles.length * lineHeight + headroom(panel, paper));
  const bottom = most(({ xTitle }) => 3.4 * em + Math.max(0, xTitle.length - 1) * lineHeight);
  const head = heading.height + legend.height;
  const natural = most(({ plot }) =>
    Math.max(aspectOf(plot) * Math.min(cell - 4 * em, 36 * em), 1.35 * em * (plot.rows ?? 0)),
  );
  const fitted = paper.height && Math.floor((paper.height - head) / rows) - top - bottom;
  const least = most((panel) => leastHeight(panel, paper));
  // A figure that cannot be read at the height asked for grows instead.
  const height = Math.max(fitted ?? natural, least);

  const yTicks = panels.map((panel) => verticalTicks(panel, paper, height, cell));
  const left = most((panel, at) => leftMargin(panel, paper, yTicks[at]));
  const labelWidth = widest(yTicks.flat(), paper);
  const framesAt = (width: number): Frame[] =>
    panels.map(({ plot, x, y, xTitle }, at) => {
      const xTicks = ticksOf(x, (label) => (Math.max(textWidth(label, em), 1.2 * em) + 1.1 * em) / width);
      return {
        plot,
        x,
        y,
        xTitle,
        xTicks,
        yTicks: yTicks[at],
        paper,
        styles,
        width,
        height,
        left,
        labelWidth,
        markers,
      };
    });
  let frames = framesAt(cell - left - Math.ceil(0.8 * em));
  const spills = (frame: Frame): boolean =>
    left + frame.width + overhang(frame, (text) => textWidth(text, em)) + 2 > cell;
  while (frames[0].width >= LEAST_PLOT * em && frames.some(spills)) frames = framesAt(frames[0].width - 1);
  const { width } = frames[0];
  if (width < LEAST_PLOT * em) throw new UsageError(`${name}: too narrow to read; give more width or fewer columns`);

  const total = Math.max(head + rows * (top + height + bottom), paper.height ?? 0);
  const [originX, originY] = [-left, -top - head];
  const edges = { x: originX, x2: originX + paper.width, y: originY, y2: originY + total };
  const shared = [
    ...placed({ type: "rect", fill: null }, [edges]),
    ...textLayer(
      heading.labels.map((label) => ({ ...label, x: label.x + originX, y: label.y + originY })),
      paper,
    ),
    ...legend.layers(originX, originY + heading.height),
  ];
  const concat = frames.map((frame, at) => ({
    width,
    height,
    layer: [
      axesLayer(frame),
      ...dataLayers(frame),
      ...headLayers(panels[at], frame, cell),
      ...(at === 0 ? shared : []),
    ],
  }));
  return finish(
    { columns, bounds: "flush", spacing: { row: top + bottom, column: cell - width }, concat },
    paper,
    total,
    caption,
  );
}
