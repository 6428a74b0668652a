export const FIGURE_FORMATS = ["svg", "png", "pdf", "vl.json"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

/** Sizes in inches, and the smallest text in points. */
export const PRESETS = {
  column: { width: 3.33, fontSize: 7.5, mostColumns: 1, height: undefined },
  wide: { width: 7, fontSize: 8, mostColumns: 3, height: undefined },
  slide: { width: 10, fontSize: 14, mostColumns: 3, height: 5.625 },
} as const;
export type Preset = keyof typeof PRESETS;

export const HIDEABLE = ["title", "legend", "markers", "anomalies", "floor"] as const;
export type Scale = "linear" | "log";

/** What a user can set of any figure. */
export interface Look {
  /** Default: `column` for one panel, `wide` for more. */
  preset?: Preset;
  /** Of the whole figure, in inches. */
  width?: number;
  height?: number;
  /** Panels side by side. */
  columns?: number;
  /** Default: all. */
  formats?: readonly FigureFormat[];
  title?: string;
  xLabel?: string;
  yLabel?: string;
  xScale?: Scale;
  yScale?: Scale;
  /** Such as `16..1K` or `..5%`. */
  xRange?: string;
  yRange?: string;
  /** What to call policies and traces. */
  labels?: Readonly<Record<string, string>>;
  hide?: readonly (typeof HIDEABLE)[number][];
}

/** A Vega-Lite spec in units of points, and its size on paper. */
export interface Layout {
  spec: object;
  inches: number;
  width: number;
  height: number;
}

export interface Figure {
  /** The stem of its files' names. */
  name: string;
  /** How to read it, for the report and the files' metadata. */
  caption: string;
  look: Look;
  /** Loads the font, so it is put off until the figure is drawn. */
  layOut(): Promise<Layout>;
}

export function labelFor(name: string, { labels }: Pick<Look, "labels">): string {
  return labels && Object.hasOwn(labels, name) ? labels[name] : name;
}
