// Guesses at the columns of a table that does not name them. They are only ever offered, never taken.
import { DEFAULT_PAGE_SIZE } from "@faultcurve/core";
import { anyOf, CACHE_OPERATIONS } from "../layout/operations.ts";
import type { Reading } from "../options.ts";
import { LOWEST_USUAL_ADDRESS, likelyUnit, mostlyRises } from "../text/bare-numbers.ts";
import { shareOf } from "../text/sample.ts";
import type { Offer } from "../undecided.ts";

export interface Cells {
  header: string[];
  /** The first rows. */
  rows: string[][];
}

const MOST_IDS = 3;
const MOST_COLUMNS = 64;
const SPELLED_OUT = new RegExp(`^(r|w|read|write|load|store|${anyOf(CACHE_OPERATIONS)})$`, "i");

export const isSpelledOut = (cells: readonly string[]): boolean =>
  shareOf(cells, (cell) => SPELLED_OUT.test(cell)) > 0.5;

const all = (cells: readonly string[], pattern: RegExp): boolean => shareOf(cells, (cell) => pattern.test(cell)) > 0.9;
const isHex = (cells: readonly string[]): boolean => all(cells, /^(0x)?[\da-f]{3,}$/i) && !all(cells, /^\d+$/);
const isFlag = (cells: readonly string[]): boolean => all(cells, /^([012ilsm]|true|false|ld|st|rd|wr)$/i);
const isByteCount = (cells: readonly string[]): boolean =>
  all(cells, /^\d{3,8}$/) && cells.every((cell) => Number(cell) % 512 === 0);

/** How much a column looks like ids: they vary, are long, and are no times. 0 if it cannot hold them. */
function promise(cells: readonly string[]): number {
  if (!all(cells, /\w/) || all(cells, /^\d+\.\d*[1-9]/) || isSpelledOut(cells)) return 0;
  const distinct = new Set(cells).size;
  if (distinct === 1 && cells.length > 2) return 0;
  const length = Math.min(12, cells[cells.length >> 1].length);
  const timed = cells.length > 1 && mostlyRises(cells.map(Number));
  return (
    ((Math.log2(distinct) + length) * (isHex(cells) ? 2 : 1)) /
    (timed ? 8 : 1) /
    (isFlag(cells) || isByteCount(cells) ? 4 : 1)
  );
}

const both = (a: Offer, b: Offer): Offer => ({
  options: { ...a.options, ...b.options },
  meaning: [a.meaning, b.meaning].filter(Boolean).join(", "),
});

/** What the ids in a column may be, the likeliest first. */
function unitOffers(ids: readonly string[], sizeColumn: number, options: Reading): Offer[] {
  const numbers = ids.map(Number);
  const settled = options.unit !== undefined || options.blockSize !== undefined;
  if (settled || !all(ids, /^\d+$/) || numbers.every((number) => number < (options.pageSize ?? DEFAULT_PAGE_SIZE))) {
    return [{ options: {}, meaning: "" }];
  }
  const pages: Offer = { options: { unit: "page" }, meaning: "as pages" };
  if (sizeColumn > 0) {
    const blockSize = numbers.every((number) => number % 512 === 0) ? 1 : 512;
    const meaning = `as ${blockSize === 1 ? "offsets" : "sectors"} of requests whose bytes are in column ${sizeColumn}`;
    return [{ options: { blockSize, sizeColumn }, meaning }, pages];
  }
  const addresses: Offer = { options: { unit: "address", radix: options.radix ?? "decimal" }, meaning: "as addresses" };
  const unit = likelyUnit(numbers, options.pageSize ?? DEFAULT_PAGE_SIZE);
  const large = numbers.some((number) => number >= LOWEST_USUAL_ADDRESS);
  return unit === "address" || (unit === undefined && large) ? [addresses, pages] : [pages, addresses];
}

/** A column of few small numbers may be operations, in either sense, or processes, or nothing of interest. */
function sideOffers(columns: readonly string[][], others: readonly number[], options: Reading): Offer[] {
  const none = { options: {}, meaning: "" };
  const flags = others.find((at) => isFlag(columns[at]) && new Set(columns[at]).size > 1);
  if (flags !== undefined && options.operationColumn === undefined && !columns.some(isSpelledOut)) {
    const operationColumn = flags + 1;
    const usual = { options: { operationColumn }, meaning: `with operations in column ${operationColumn}` };
    if (!all(columns[flags], /^[01]$/)) return [usual, none];
    const reversed = { options: { writeValues: 0 }, meaning: "where 0 writes" };
    return [both(usual, { options: {}, meaning: "where 1 writes" }), both(usual, reversed), none];
  }
  const owners = others.find((at) => {
    const distinct = new Set(columns[at]).size;
    return (
      all(columns[at], /^\d+$/) &&
      distinct > 1 &&
      4 * distinct <= columns[at].length &&
      distinct <= 64 &&
      !mostlyRises(columns[at].map(Number)) &&
      !isByteCount(columns[at])
    );
  });
  if (owners === undefined || options.processColumn !== undefined) return [none];
  return [none, { options: { processColumn: owners + 1 }, meaning: `with processes in column ${owners + 1}` }];
}

/** Ways to read the table with one of the candidate columns as its ids. */
export function columnOffers({ rows }: Cells, candidates: readonly number[], options: Reading): Offer[] {
  const width = Math.min(MOST_COLUMNS, rows[0]?.length ?? 0);
  const columns = Array.from({ length: width }, (_, at) => rows.map((row) => row[at] ?? ""));
  const promises = columns.map(promise);
  const ranked = candidates.filter((at) => promises[at] > 0).sort((a, b) => promises[b] - promises[a]);
  return ranked
    .filter((at) => promises[at] > promises[ranked[0]] / 3)
    .slice(0, MOST_IDS)
    .flatMap((id) => {
      const others = [...columns.keys()].filter((at) => at !== id);
      const sizeColumn = (others.find((at) => isByteCount(columns[at])) ?? -1) + 1;
      const column = { options: { idColumn: id + 1 }, meaning: `the ids are in column ${id + 1}` };
      const units = unitOffers(columns[id], sizeColumn, options).map((unit) => both(column, unit));
      return sideOffers(columns, others, options).flatMap((side) => units.map((unit) => both(unit, side)));
    });
}
