import { quote, UsageError } from "./errors.ts";

export const DEFAULT_PAGE_SIZE = 4096;

const PREFIXES = ["", "K", "M", "G", "T"];

/** Reads `64`, `64K` or `2MiB`; undefined unless the result is a whole number. */
export function parseSize(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([KMGT])(?:i?B)?|B)?$/i.exec(text.trim());
  if (!match) return undefined;
  const size = Number(match[1]) * 1024 ** PREFIXES.indexOf(match[2]?.toUpperCase() ?? "");
  return Number.isSafeInteger(size) ? size : undefined;
}

/** Reads an option's count, given as a number or as text such as `2M` or `1e6`. */
export function wholeNumber(given: unknown, what: string, least = 0): number {
  const text = typeof given === "number" || typeof given === "string" ? String(given) : "";
  const value = /^\d+(\.\d+)?e\d+$/i.test(text) ? Number(text) : parseSize(text);
  if (value !== undefined && Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`${what} takes a whole number from ${least}, such as 5000 or 2M, not ${quote(String(given))}`);
}

export function parsePageSize(given: string | number): number {
  const size = parseSize(String(given));
  if (!size || 2 ** Math.round(Math.log2(size)) !== size) {
    throw new UsageError(`the page size must be a power of two such as 4096, 64K or 2M, not ${quote(String(given))}`);
  }
  return size;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(PREFIXES.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  const scaled = Number((bytes / 1024 ** power).toFixed(1));
  return `${scaled} ${power === 0 ? "B" : `${PREFIXES[power]}iB`}`;
}

/** Groups thousands by hand, since loading the locale data takes longer than a small sweep. */
export function formatCount(count: number): string {
  return String(count).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
