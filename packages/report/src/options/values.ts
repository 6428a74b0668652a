import { parseSize, quote, UsageError } from "@faultcurve/core";

/** Reads `0.01`, `1e6`, `1%` or `64K`. */
function parseQuantity(text: string): number {
  const [, number, percent] = /^(-?\d*\.?\d+(?:e[+-]?\d+)?)(%?)$/i.exec(text.trim()) ?? [];
  const value = number === undefined ? parseSize(text) : Number((Number(number) / (percent ? 100 : 1)).toPrecision(15));
  if (value !== undefined && Number.isFinite(value)) return value;
  throw new UsageError(`${quote(text)} is not a number such as 500, 1e6, 64K or 0.5%`);
}

/** Reads `LOW..HIGH`, where either may be left out. */
export function parseRange(text: string): [number | undefined, number | undefined] {
  const ends = text.split("..");
  if (ends.length !== 2) throw new UsageError(`${quote(text)} is not a range such as 16..1K, 100.. or ..5%`);
  const [low, high] = ends.map((end) => (end.trim() === "" ? undefined : parseQuantity(end)));
  if ([low, high].some((end) => end && Math.abs(Math.log10(Math.abs(end))) > 15)) {
    throw new UsageError(`the ends of the range ${text} must be 0, or from 1e-15 to 1e15`);
  }
  if (low !== undefined && high !== undefined && low >= high) throw new UsageError(`the range ${text} must rise`);
  return [low, high];
}

export function parseRate(text: string): number {
  const rate = parseQuantity(text);
  if (rate < 0 || rate > 1)
    throw new UsageError(`a fault rate is from 0 to 1, or a percentage such as 1%, not ${text}`);
  return rate;
}
