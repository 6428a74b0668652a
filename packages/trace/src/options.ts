import { quote, UsageError, unknownName } from "./errors.ts";
import { formatNamed } from "./formats/index.ts";
import { parsePageSize, wholeNumber } from "./units.ts";

/** Plain data, so that it can be stored and sent to a worker. A count may be text such as `64K`. */
export interface ReadOptions {
  /** What to call the trace in results. Default: the file's name. */
  name?: string;
  /** Default: recognised by content. */
  format?: string;
  /** A power of two, in bytes. Default 4 KiB. */
  pageSize?: number | string;
  /** How the numbers are written, where the content does not show it. */
  radix?: "hex" | "decimal";
  /** What the ids are, where the content does not show it. */
  unit?: "address" | "page" | "name";
  /** The bytes in a block, for block addresses in an SPC trace (default 512) or a table. */
  blockSize?: number | string;
  /** A table's column, by its header or its number from 1. Default: found by header. */
  idColumn?: number | string;
  operationColumn?: number | string;
  sizeColumn?: number | string;
  processColumn?: number | string;
  threadColumn?: number | string;
  /** Keeps one kind of reference. */
  only?: "data" | "instructions";
  /** Keeps one process or volume, named as in the trace. */
  process?: number | string;
  /** Keeps one thread. */
  thread?: number | string;
  /** References to leave out at the start, counted after `only`, `process` and `thread`. */
  skip?: number | string;
  /** The most references to read after those skipped. */
  limit?: number | string;
  /** Counts each page that an access touches, not only its first. */
  splitAccesses?: boolean;
  /** Passes over lines that cannot be read, and counts them in a note. */
  skipBadLines?: boolean;
  /** The share of pages to keep, chosen by hash: above 0 and at most 1. */
  sample?: number;
  /** The most threads to read a large plain file with. It never changes the result. Default: one a core. */
  workers?: number;
}

type Check = (value: unknown, flag: string) => void;

const refuse = (flag: string, wanted: string, value: unknown): never => {
  throw new UsageError(`${flag} takes ${wanted}, not ${quote(String(value))}`);
};
const text: Check = (value, flag) => typeof value === "string" || refuse(flag, "a name", value);
const nameOrNumber: Check = (value, flag) => Number.isInteger(value) || text(value, flag);
const onOrOff: Check = (value, flag) => typeof value === "boolean" || refuse(flag, "true or false", value);
const oneOf =
  (...known: string[]): Check =>
  (value, flag) => {
    if (typeof value !== "string" || !known.includes(value)) throw unknownName(`${flag} value`, String(value), known);
  };
const countFrom =
  (least: number): Check =>
  (value, flag) =>
    wholeNumber(value, flag, least);

const CHECKS: Record<keyof ReadOptions, Check> = {
  name: text,
  format: (value) => formatNamed(String(value)),
  pageSize: (value) => parsePageSize(String(value)),
  radix: oneOf("hex", "decimal"),
  unit: oneOf("address", "page", "name"),
  blockSize: countFrom(1),
  idColumn: nameOrNumber,
  operationColumn: nameOrNumber,
  sizeColumn: nameOrNumber,
  processColumn: nameOrNumber,
  threadColumn: nameOrNumber,
  only: oneOf("data", "instructions"),
  process: nameOrNumber,
  thread: nameOrNumber,
  skip: countFrom(0),
  limit: countFrom(1),
  splitAccesses: onOrOff,
  skipBadLines: onOrOff,
  sample: (value, flag) =>
    (typeof value === "number" && value > 0 && value <= 1) || refuse(flag, "a rate above 0 and at most 1", value),
  workers: countFrom(1),
};

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Checks options from any source, such as a parsed file, before anything is read. Throws a UsageError. */
export function checkReadOptions(options: object): ReadOptions {
  const checks = new Map<string, Check>(Object.entries(CHECKS));
  for (const [option, value] of Object.entries(options)) {
    const check = checks.get(option);
    if (!check) throw unknownName("reading option", option, [...checks.keys()]);
    if (value !== undefined) check(value, flagOf(option));
  }
  return options;
}
