import { quote, UsageError } from "@faultcurve/core";
import {
  checkFigure,
  checkTable,
  FIGURE_FIELDS,
  type Field,
  type FigureOptions,
  LOOK_FIELDS,
  type Look,
  OptionError,
  TABLE_FIELDS,
  type TableOptions,
} from "@faultcurve/report";

/** A flag that sets one key of a figure's or a table's options. */
function flag({ describe, choices }: Field, key: string, group = "Figures:") {
  const [about, usual] = describe.split(/(?:\. |^)Default: /);
  const text = [about, choices?.join(", ")].filter(Boolean).join(": ") + (usual ? ` [default: ${usual}]` : "");
  return { group, type: "string", describe: text, key } as const;
}

const look = (key: keyof Look) => flag(LOOK_FIELDS[key], key);
const figure = (key: keyof FigureOptions) => flag(FIGURE_FIELDS[key], key);
const table = (key: keyof TableOptions) => flag(TABLE_FIELDS[key], key, "Tables:");

/** For any command that draws. */
export const lookOptions = {
  preset: look("preset"),
  "figure-format": look("formats"),
  width: look("width"),
  height: look("height"),
  columns: look("columns"),
  title: look("title"),
  "x-label": look("xLabel"),
  "y-label": look("yLabel"),
  "x-scale": look("xScale"),
  "y-scale": look("yScale"),
  "x-range": look("xRange"),
  "y-range": look("yRange"),
  label: { ...look("labels"), array: true, requiresArg: true, describe: "Rename a policy or trace, as in opt=OPT" },
  hide: look("hide"),
} as const;

const contentOptions = {
  x: figure("x"),
  y: figure("y"),
  baseline: figure("baseline"),
  "figure-frames": figure("frames"),
  windows: figure("windows"),
} as const;

const tableOptions = {
  "table-frames": table("frames"),
  "table-value": table("value"),
  "fault-rate": table("faultRates"),
} as const;

export const figureOptions = {
  figure: flag({ ...FIGURE_FIELDS.kind, describe: "One or more kinds, or none. Default: standard" }, "kind"),
  ...contentOptions,
  ...lookOptions,
  ...tableOptions,
} as const;

type Given = Readonly<Record<string, unknown>>;
type KeyedFlags = Readonly<Record<string, { key: string }>>;

/** Both sides may hold `=`, as in `aging:bits=4=Aging (b=4)`. */
function parseLabel(pair: string): [string, string] {
  const at = /^[^:=]+(:[^:=]+=[^:=]+)*(?==)/.exec(pair)?.[0].length ?? pair.lastIndexOf("=");
  if (at < 1) throw new UsageError(`--label takes NAME=LABEL, such as opt=OPT, not ${quote(pair)}`);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

function read<Options>(
  flags: Given,
  known: KeyedFlags,
  fields: Record<string, Field>,
  check: (given: object) => Options,
): Options {
  const given = Object.entries(known).flatMap(([name, { key }]) => {
    const value = flags[name];
    if (value === undefined) return [];
    if (Array.isArray(value)) return [[key, Object.fromEntries(value.map(parseLabel))]];
    return [[key, fields[key].type === "list" ? String(value).split(",") : value]];
  });
  try {
    return check(Object.fromEntries(given));
  } catch (error) {
    if (!(error instanceof OptionError)) throw error;
    throw new UsageError(`--${Object.keys(known).find((name) => known[name].key === error.key)}: ${error.message}`);
  }
}

export function toLook(flags: Given): Look {
  return read(flags, lookOptions, FIGURE_FIELDS, checkFigure);
}

export function toFigureOptions(flags: Given): { figures: FigureOptions[]; tables: TableOptions[] } {
  const known = { figure: figureOptions.figure, ...contentOptions, ...lookOptions };
  const kinds = [...new Set(String(flags.figure ?? "standard").split(","))].filter((kind) => kind !== "none");
  const figures = kinds.map((kind) => read({ ...flags, figure: kind }, known, FIGURE_FIELDS, checkFigure));
  const covered = kinds.includes("standard") ? ["curves", "zoom", "relative", "ranking"] : [];
  return {
    figures: figures.filter(({ kind = "" }) => !covered.includes(kind)),
    tables: [read(flags, { ...tableOptions, label: lookOptions.label }, TABLE_FIELDS, checkTable)],
  };
}
