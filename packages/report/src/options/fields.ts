import { parsePageSize, quote, UsageError } from "@faultcurve/core";
import { chooseBuiltIn, parseFrames } from "@faultcurve/engine";
import { type FigureKind, KIND_NAMES } from "../figures/index.ts";
import { MEASURES, type MeasureName } from "../measures.ts";
import { FIGURE_FORMATS, HIDEABLE, type Look, PRESETS } from "../render/figure.ts";
import { parseRange, parseRate } from "./values.ts";

/** Which curves to show. Default: all. */
export interface Selection {
  traces?: readonly string[];
  /** Labels as in `curves.csv`. A bare name also takes that policy with any parameters. */
  policies?: readonly string[];
  pageSizes?: readonly string[];
}

export interface FigureOptions extends Look, Selection {
  /** Default: `curves`. */
  kind?: FigureKind;
  /** The stem of its files' names. Default: the kind. */
  name?: string;
  x?: "frames" | "bytes";
  y?: MeasureName;
  /** The policy that `relative` and `ranking` divide by. Default: `opt`. */
  baseline?: string;
  /** The memory of `fault-rate`, the sizes that `ranking` compares, or the smaller size of the step for `zoom`. */
  frames?: string;
  /** The windows of `working-set`, in references. */
  windows?: string;
}

export interface TableOptions extends Selection, Pick<Look, "labels"> {
  /** The stem of its files' names. Default: `table`. */
  name?: string;
  /** Default: up to five of the sizes that were run. */
  frames?: string | readonly string[];
  value?: MeasureName;
  /** For each, such as `1%`, the frames needed to fault no more often. */
  faultRates?: readonly string[];
}

/** One option, for the command line's flags and for the schema of experiment files. */
export interface Field {
  type: "text" | "number" | "boolean" | "list" | "names";
  describe: string;
  choices?: readonly string[];
  /** Throws a UsageError for a bad value, or a bad item of a list. */
  check?(text: string): unknown;
}

export const namesAFile = (label: string): boolean => /[\\/].*\.|\.[cm]?[jt]s(:|$)/.test(label.split("=")[0]);

function checkPolicy(label: string): void {
  // A row of a variable policy's results, or of someone's own, need not be a label that can be run.
  if (!namesAFile(label)) chooseBuiltIn(label.split(":")[0]);
}

function checkName(name: string): void {
  if (/^\w[\w.-]{0,99}$/.test(name)) return;
  throw new UsageError(
    `${quote(name)} names files, so it may have only letters, digits, dots, hyphens and underscores`,
  );
}

function between(least: number, most: number, whole = false): Field["check"] {
  return (text) => {
    if (Number(text) >= least && Number(text) <= most && (!whole || Number.isInteger(Number(text)))) return;
    throw new UsageError(`must be a ${whole ? "whole " : ""}number from ${least} to ${most}`);
  };
}

const scale = (axis: string): Field => ({
  type: "text",
  choices: ["linear", "log"],
  describe: `The ${axis} axis's scale`,
});
const labels: Field = { type: "names", describe: "What to call policies and traces" };
const measures = Object.keys(MEASURES);

export const LOOK_FIELDS = {
  preset: {
    type: "text",
    choices: Object.keys(PRESETS),
    describe: "One column (3.33 in), two (7 in) or a 16:9 slide. Default: by the number of panels",
  },
  formats: { type: "list", choices: FIGURE_FORMATS, describe: "The files to write. Default: all" },
  width: { type: "number", check: between(1.5, 50), describe: "In inches, in place of the preset's" },
  height: { type: "number", check: between(1, 50), describe: "In inches, for the whole figure" },
  columns: { type: "number", check: between(1, 12, true), describe: "Panels side by side" },
  title: { type: "text", describe: "The figure's title" },
  xLabel: { type: "text", describe: "The horizontal axis's title" },
  yLabel: { type: "text", describe: "The vertical axis's title" },
  xScale: scale("horizontal"),
  yScale: scale("vertical"),
  xRange: { type: "text", check: parseRange, describe: "Such as 16..1K or 100.." },
  yRange: { type: "text", check: parseRange, describe: "Such as 0..5e4 or ..2%" },
  labels,
  hide: { type: "list", choices: HIDEABLE, describe: "Parts to leave out" },
} satisfies Record<keyof Look, Field>;

const SELECTION_FIELDS = {
  traces: { type: "list", describe: "The traces to show, by name. Default: all" },
  policies: { type: "list", check: checkPolicy, describe: "The policies to show, in this order. Default: all" },
  pageSizes: { type: "list", check: parsePageSize, describe: "The page sizes to show. Default: all" },
} satisfies Record<keyof Selection, Field>;

export const FIGURE_FIELDS: Record<keyof FigureOptions, Field> = {
  kind: { type: "text", choices: KIND_NAMES, describe: "Default: curves" },
  name: { type: "text", check: checkName, describe: "The stem of its files' names. Default: the kind" },
  ...SELECTION_FIELDS,
  x: { type: "text", choices: ["frames", "bytes"], describe: "The unit of memory. Default: frames" },
  y: { type: "text", choices: measures, describe: "What to plot. Default: faults" },
  baseline: { type: "text", check: checkPolicy, describe: "What relative and ranking divide by. Default: opt" },
  frames: {
    type: "text",
    check: (text) => parseFrames(text),
    describe: "The memory of fault-rate, the sizes that ranking compares, or the step that zoom shows",
  },
  windows: {
    type: "text",
    check: (text) => parseFrames(text, "windows"),
    describe: "The windows of working-set in references, such as 1000,10000",
  },
  ...LOOK_FIELDS,
};

export const TABLE_FIELDS: Record<keyof TableOptions, Field> = {
  name: { type: "text", check: checkName, describe: "The stem of its files' names. Default: table" },
  ...SELECTION_FIELDS,
  frames: { type: "list", check: (text) => parseFrames(text), describe: "The table's sizes. Default: up to five" },
  value: { type: "text", choices: measures, describe: "What the table's cells hold. Default: faults" },
  faultRates: { type: "list", check: parseRate, describe: "Tell the frames needed for these fault rates. Default: 1%" },
  labels,
};
