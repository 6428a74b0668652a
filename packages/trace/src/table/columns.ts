import { flagOf, InputError, quote } from "@faultcurve/core";
import type { Reading } from "../options.ts";
import { looksLikeTitle, MAX_TITLES, type Sample, shareOf } from "../text/sample.ts";
import { FETCH, READ, WRITE } from "../trace.ts";
import { cellsOf, delimiterOf, findHeader, findRowAbove, ID_ROLES, type Role, roleOf } from "./layout.ts";

const COLUMN_OPTIONS = ["idColumn", "operationColumn", "sizeColumn", "processColumn", "threadColumn"] as const;

/** Words, Dinero's labels, and the SCSI commands READ and WRITE (10) and (16) in hex. */
const OPERATION_WORDS: [number, string][] = [
  [READ, "r rd read l ld load get gets 0 false no 28 88 0x28 0x88"],
  [WRITE, "w wr write s st store m modify rw set put add update replace cas append prepend incr decr"],
  [WRITE, "1 true yes 2a 8a 0x2a 0x8a"],
  [FETCH, "i x if fetch ifetch instr instruction exec execute 2"],
];

export const OPERATIONS = new Map(
  OPERATION_WORDS.flatMap(([flags, words]) => words.split(" ").map((word) => [word, flags] as const)),
);

/** A table's shape. Columns count from 0. */
export interface Table {
  delimiter: string;
  /** The number of the last line before the rows. */
  headerEnd: number;
  header: string[];
  /** The first rows. */
  rows: string[][];
  idRole: Role | undefined;
  id: number;
  operation: number | undefined;
  size: number | undefined;
  blocks: number | undefined;
  process: number | undefined;
  thread: number | undefined;
}

const isNumber = (given: number | string): boolean => /^\d+$/.test(String(given));
const sameName = (a: number | string, b: string): boolean => String(a).trim().toLowerCase() === b.toLowerCase();

/** The place in the sample of the first row. */
function firstRowOf(sample: Sample, options: Reading): number {
  const names = COLUMN_OPTIONS.flatMap((option) => options[option] ?? []).filter((given) => !isNumber(given));
  const named = (cells: string[]): boolean => cells.some((cell) => names.some((name) => sameName(name, cell)));
  const header = findRowAbove(sample, named) ?? findHeader(sample);
  if (header !== undefined) return header + 1;
  if (names.length > 0) return 1;
  // With no known name to go by, a header shows by having no digit where the rows have one.
  const hasDigit = (line: string): boolean => /(^|[\s,;|"])\d/.test(line);
  if (shareOf(sample.lines, hasDigit) < 0.5) return 0;
  const first = sample.lines.findIndex((line) => hasDigit(line) || !looksLikeTitle(line));
  return first <= MAX_TITLES ? first : 0;
}

export function tableOf(sample: Sample, options: Reading): Table {
  const firstRow = firstRowOf(sample, options);
  const delimiter = delimiterOf(sample.lines.slice(Math.max(0, firstRow - 1)));
  const header = firstRow > 0 ? cellsOf(sample.lines[firstRow - 1], delimiter) : [];
  const rows = sample.lines.slice(firstRow).map((line) => cellsOf(line, delimiter));
  const roles = header.map(roleOf);
  const width = Math.max(header.length, rows[0]?.length ?? 0);
  const choices =
    header.length > 0 ? `its columns are ${header.slice(0, 20).map(quote).join(", ")}` : `it has ${width}`;

  function chosen(option: (typeof COLUMN_OPTIONS)[number]): number | undefined {
    const given = options[option];
    if (given === undefined) return undefined;
    const column = isNumber(given) ? Number(given) - 1 : header.findIndex((name) => sameName(given, name));
    if (column >= 0 && column < width) return column;
    throw new InputError(`has no column ${quote(String(given))} for ${flagOf(option)}; ${choices}`);
  }
  const taken = COLUMN_OPTIONS.map(chosen);
  const withRole = (role: Role): number[] =>
    roles.flatMap((own, at) => (own === role && !taken.includes(at) ? at : []));
  const holds = (column: number, test: (cell: string) => boolean): boolean =>
    shareOf(rows, (row) => test(row[column]?.toLowerCase() ?? "")) > 0.5;

  const candidates = ID_ROLES.map(withRole).find((columns) => columns.length > 0) ?? (width === 1 ? [0] : []);
  if (taken[0] === undefined && candidates.length !== 1) {
    throw new InputError(`name the column of addresses, pages or keys with --id-column; ${choices}`);
  }
  const id = taken[0] ?? candidates[0];
  const spelledOut = [...Array(width).keys()].filter(
    (at) => at !== id && holds(at, (cell) => /^(r|w|read|write|load|store)$/.test(cell)),
  );
  const operations = [
    ...withRole("operation").filter((at) => holds(at, (cell) => OPERATIONS.has(cell))),
    ...spelledOut,
  ];
  return {
    delimiter,
    headerEnd: sample.numbers[firstRow - 1] ?? 0,
    header,
    rows,
    idRole: roles[id],
    id,
    operation: taken[1] ?? operations[0],
    size: taken[2] ?? withRole("size")[0],
    blocks: roles[id] === "block" ? withRole("blocks")[0] : undefined,
    process: taken[3] ?? withRole("process")[0],
    thread: taken[4] ?? withRole("thread")[0],
  };
}
