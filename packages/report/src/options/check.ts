import { quote, UsageError, unknownName } from "@faultcurve/core";
import { plannedFigures } from "../figures/index.ts";
import { filesOf } from "../render/write.ts";
import { FIGURE_FIELDS, type Field, type FigureOptions, TABLE_FIELDS, type TableOptions } from "./fields.ts";

/** A bad option, with its key, by which a caller can name the flag or the line. */
export class OptionError extends UsageError {
  readonly key: string;

  constructor(key: string, message: string) {
    super(message);
    this.key = key;
  }
}

function checkValue(key: string, { type, choices, check }: Field, given: unknown): unknown {
  if (type === "names") {
    if (typeof given !== "object" || Array.isArray(given)) throw new UsageError("must map names to labels");
    return Object.fromEntries(Object.entries(given ?? {}).map(([name, label]) => [name, String(label)]));
  }
  const items = (type === "list" ? [given].flat() : [given]).map((item) => {
    if (typeof item !== "string" && typeof item !== "number") throw new UsageError("must be text or a number");
    const text = String(item);
    if (choices && !choices.includes(text)) throw unknownName(key === "formats" ? "format" : "value", text, choices);
    check?.(text);
    return type === "number" ? Number(text) : text;
  });
  return type === "list" ? [...new Set(items)] : items[0];
}

function checkFields(fields: Record<string, Field>, given: unknown): object {
  const entries = Object.entries(given ?? {}).filter(([, value]) => value !== undefined);
  const checked = entries.map(([key, value]) => {
    try {
      if (!Object.hasOwn(fields, key)) throw unknownName("key", key, Object.keys(fields));
      return [key, checkValue(key, fields[key], value)];
    } catch (error) {
      throw error instanceof UsageError ? new OptionError(key, error.message) : error;
    }
  });
  return Object.fromEntries(checked);
}

export function checkFigure(given: unknown): FigureOptions {
  const options: FigureOptions = checkFields(FIGURE_FIELDS, given);
  for (const axis of ["x", "y"] as const) {
    if (options[`${axis}Scale`] !== "log" || !/^\s*(-|0*\.?0+%?\s*\.\.)/.test(options[`${axis}Range`] ?? "")) continue;
    throw new OptionError(`${axis}Range`, "a logarithmic axis must start above 0");
  }
  return options;
}

export function checkTable(given: unknown): TableOptions {
  return checkFields(TABLE_FIELDS, given);
}

export function refuseRepeats(files: readonly string[], what: string): void {
  // Some file systems ignore case.
  const repeated = files.find(
    (file, at) => files.findIndex((other) => other.toLowerCase() === file.toLowerCase()) < at,
  );
  if (repeated) throw new UsageError(`two ${what} would be written to ${quote(repeated)}; give each its own name`);
}

/** Refuses figures that would overwrite one another. */
export function checkFigures(figures: readonly FigureOptions[]): void {
  refuseRepeats(
    plannedFigures(figures).flatMap((look) => filesOf({ name: look.name, look })),
    "figures",
  );
}
