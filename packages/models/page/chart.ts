import {
  type Line,
  type Plot,
  placeOn,
  pointsWithin,
  type Ruler,
  rulersOf,
  type Style,
  thinned,
  ticksOf,
  valueAt,
  visibleRises,
} from "@faultcurve/report";
import { svg } from "@faultcurve/report/page";

/** In pixels. */
const FONT_SIZE = 12;
const LETTER = 7;
const STRIP_ROW = 16;
const BOTTOM = 42;
const RIGHT = 26;
const STROKE = 1.8;
const LEAST_DOT_SPACING = 9;

export function strokeOf({ colour, dash }: Style): Record<string, string | number> {
  const dashes = dash.map((part) => part * STROKE).join(" ") || "none";
  return {
    fill: "none",
    stroke: colour,
    "stroke-width": STROKE,
    "stroke-dasharray": dashes,
    "stroke-linejoin": "round",
  };
}

const text = (x: number, y: number, anchor: string, content: string, more = {}): SVGElement =>
  svg("text", { x, y, "text-anchor": anchor, "dominant-baseline": "central", ...more }, content);

/** One plot drawn for the screen, with the same axes and thinning as the figures. */
export class Chart {
  readonly element: SVGElement;
  /** For the cursor and the stretch being dragged. */
  readonly overlay = svg("g", { "pointer-events": "none" });
  readonly x: Ruler;
  readonly y: Ruler;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** The lines that have a row of anomalies above the plot. */
  private readonly strip: Line[];
  private readonly styleOf: (line: Line) => Style;

  constructor(plot: Plot, styleOf: (line: Line) => Style, room: number) {
    ({ x: this.x, y: this.y } = rulersOf(plot));
    this.styleOf = styleOf;
    this.strip = plot.lines.filter((line) => line.rises?.length);
    this.height = Math.round(Math.max(220, Math.min(420, 0.55 * room)));
    const yTicks = ticksOf(this.y, () => 36 / this.height);
    const names = this.strip.map((line) => Math.min(line.label.length * LETTER + 8, 0.2 * room));
    this.left = Math.max(56, ...yTicks.map(({ label }) => label.length * LETTER + 28), ...names);
    this.top = 10 + this.strip.length * STRIP_ROW;
    this.width = Math.max(50, room - this.left - RIGHT);
    const { left, top, width, height } = this;
    const frame = { x: left, y: top, width, height };
    const size = { width: room, height: top + height + BOTTOM };
    this.element = svg(
      "svg",
      { ...size, "font-family": "system-ui, sans-serif", "font-size": FONT_SIZE },
      svg("rect", { ...size, fill: "white" }),
      svg("clipPath", { id: "plot-area" }, svg("rect", frame)),
      ...yTicks.flatMap(({ value, label }) => [
        this.across(value, { stroke: "#e6e6e6" }),
        text(left - 6, this.yOf(value), "end", label),
      ]),
      ...ticksOf(this.x, (label) => (label.length * LETTER + 24) / width).flatMap(({ value, label }) => [
        this.upright(value, { stroke: "#e6e6e6" }),
        text(this.xOf(value), top + height + 12, "middle", label, { class: "x-tick" }),
      ]),
      text(left + width / 2, top + height + 31, "middle", this.x.title),
      text(0, 0, "middle", this.y.title, { transform: `translate(8 ${top + height / 2}) rotate(-90)` }),
      svg("rect", { ...frame, fill: "none", stroke: "#999" }),
      svg(
        "g",
        { "clip-path": "url(#plot-area)" },
        ...(plot.guides ?? []).flatMap(({ value, label = "" }) => [
          this.across(value, { stroke: "#707070", "stroke-dasharray": "4 4" }),
          text(left + 6, this.yOf(value) - 9, "start", label, { fill: "#555" }),
        ]),
        ...plot.lines.flatMap((line) => this.curve(line)),
      ),
      ...this.strip.flatMap((line, row) => this.ticks(line, row)),
      this.overlay,
    );
  }

  xOf(value: number): number {
    return Math.round(10 * (this.left + this.width * placeOn(this.x, value))) / 10;
  }

  yOf(value: number): number {
    return Math.round(10 * (this.top + this.height * (1 - placeOn(this.y, value)))) / 10;
  }

  /** The x under a pixel, kept within the axis. */
  valueUnder(pixel: number): number {
    return valueAt(this.x, Math.max(0, Math.min(1, (pixel - this.left) / this.width)));
  }

  upright(value: number, look: Record<string, string>): SVGElement {
    return svg("path", { d: `M${this.xOf(value)} ${this.top}v${this.height}`, ...look });
  }

  /** The anomaly whose tick is at or near a pixel. */
  riseUnder(x: number, y: number): { line: Line; at: number } | undefined {
    const line = this.strip[Math.floor((y - 4) / STRIP_ROW)];
    if (!line?.rises) return undefined;
    const distance = (at: number): number => Math.abs(this.xOf(line.x[at]) - x);
    const at = line.rises.reduce((nearest, other) => (distance(other) < distance(nearest) ? other : nearest));
    return distance(at) <= STRIP_ROW ? { line, at } : undefined;
  }

  private across(value: number, look: Record<string, string>): SVGElement {
    return svg("path", { d: `M${this.left} ${this.yOf(value)}h${this.width}`, ...look });
  }

  private curve(line: Line): SVGElement[] {
    const style = this.styleOf(line);
    const kept = thinned(line, this.x, 2 * this.width);
    const points = (values: ArrayLike<number>): number[][] =>
      kept.map((at) => [this.xOf(line.x[at]), this.yOf(values[at])]).filter((point) => point.every(Number.isFinite));
    const [from, to] = pointsWithin(line, this.x.domain);
    const dots = (to - from) * LEAST_DOT_SPACING <= this.width ? points(line.y) : [];
    const outline = line.band ? [...points(line.band.low), ...points(line.band.high).reverse()] : [];
    return [
      svg("polygon", { points: outline.join(" "), fill: style.colour, opacity: 0.2 }),
      svg("polyline", { points: points(line.y).join(" "), "data-policy": line.key, ...strokeOf(style) }),
      ...dots.map(([cx, cy]) => svg("circle", { cx, cy, r: 2.5, fill: style.colour })),
    ];
  }

  private ticks(line: Line, row: number): SVGElement[] {
    const y = 4 + row * STRIP_ROW;
    const d = visibleRises(line, this.x, this.width).map((at) => `M${this.xOf(line.x[at])} ${y}v${STRIP_ROW - 4}`);
    const letters = Math.floor((this.left - 8) / LETTER);
    const name = line.label.length > letters ? `${line.label.slice(0, letters - 1)}…` : line.label;
    return [
      svg("rect", { x: this.left, y, width: this.width, height: STRIP_ROW - 4, fill: "#f0f0f0", cursor: "pointer" }),
      svg("path", { d: d.join(""), stroke: this.styleOf(line).colour, "data-anomalies": line.key, cursor: "pointer" }),
      text(this.left - 6, y + STRIP_ROW / 2 - 2, "end", name),
    ];
  }
}
