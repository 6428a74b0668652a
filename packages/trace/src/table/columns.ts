import { flagOf, InputError, quote } from "@faultcurve/core";
import { meaningsOf, TABLE_OPERATIONS } from "../layout/operations.ts";
import type { Reading } from "../reading.ts";
import { shareOf } from "../text/sample.ts";
import { Undecided } from "../undecided.ts";
import { COLUMN_OPTIONS, ID_ROLES, isIndex, isSpelledOut, type Role, roleOf } from "./header.ts";
import { type Cells, columnOffers } from "./offers.ts";

/** A table's first cells, and what its columns are. Columns count from 0. */
export interface Table extends Cells {
  idRole: Role | undefined;
  id: number;
  operation: number | undefined;
  size: number | undefined;
  blocks: number | undefined;
  process: number | undefined;
  thread: number | undefined;
}

export const isNumber = (given: number | string): boolean => /^\d+$/.test(String(given));
export const sameName = (a: number | string, b: string): boolean => String(a).trim().toLowerCase() === b.toLowerCase();

/** The options choose the columns first, then the header, then what the cells hold. */
export function tableOf(cells: Cells, options: Reading): Table {
  const { header, rows } = cells;
  const roles = header.map(roleOf);
  const width = Math.max(header.length, rows[0]?.length ?? 0);
  const columns = Array.from({ length: width }, (_, at) => rows.map((row) => row[at] ?? ""));
  const choices =
    header.length > 0 ? `its columns are ${header.slice(0, 20).map(quote).join(", ")}` : `it has ${width}`;

  const taken = COLUMN_OPTIONS.map((option) => {
    const given = options[option];
    if (given === undefined) return undefined;
    const column = isNumber(given) ? Number(given) - 1 : header.findIndex((name) => sameName(given, name));
    if (column >= 0 && column < width) return column;
    throw new InputError(`has no column ${quote(String(given))} for ${flagOf(option)}; ${choices}`);
  });
  const free = [...columns.keys()].filter((at) => !taken.includes(at));
  // A column headed `id` that only numbers the rows holds no pages.
  const indexed = width > 1 && isIndex(columns[0]) && (roles[0] === "id" || !ID_ROLES.includes(roles[0] as Role));
  const unnumbered = free.filter((at) => at > 0 || !indexed);
  const withRole = (role: Role): number[] => unnumbered.filter((at) => roles[at] === role);

  const alone =
    unnumbered.length === 1 && roles[unnumbered[0]] !== "size" && (width === 1 || (indexed && roles[0] !== "id"));
  const candidates = ID_ROLES.map(withRole).find((found) => found.length > 0) ?? (alone ? unnumbered : []);
  if (taken[0] === undefined && candidates.length !== 1) {
    const message = `name the column of addresses, pages or keys with --id-column; ${choices}`;
    throw new Undecided(message, columnOffers(cells, candidates.length > 0 ? candidates : free, options));
  }
  const [id = candidates[0], operation, size, blocks, process, thread] = taken;
  const meanings = meaningsOf(TABLE_OPERATIONS, options);
  const isKnown = (cell: string): boolean => meanings.has(cell.toLowerCase());
  const operations = [
    // A few known words show what a column is, and its other words must then be explained. A few numbers do not.
    ...withRole("operation").filter(
      (at) =>
        shareOf(columns[at], isKnown) > 0.5 || columns[at].some((cell) => /^[a-z]{3}/i.test(cell) && isKnown(cell)),
    ),
    ...free.filter((at) => at !== id && isSpelledOut(columns[at])),
  ];
  return {
    ...cells,
    idRole: roles[id],
    id,
    operation: operation ?? operations[0],
    size: size ?? withRole("size")[0],
    blocks: blocks ?? (roles[id] === "block" ? withRole("blocks")[0] : undefined),
    process: process ?? withRole("process")[0],
    thread: thread ?? withRole("thread")[0],
  };
}
