import { quote, UsageError } from "./errors.ts";

const TIME_UNITS: Record<string, number> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9 };
const LONGEST_NS = 3600e9;

/** Reads `200ns`, `1.5us`, `8ms` or `1s` as nanoseconds. Only zero may go without a unit. */
export function parseTime(given: string): number {
  const text = given.trim().toLowerCase().replace(/[µμ]/, "u");
  const match = /^(\d*\.?\d+(?:e[-+]?\d+)?)\s*(ns|us|ms|s)$/.exec(text === "0" ? "0ns" : text);
  if (!match) {
    throw new UsageError(`must be a time with its unit, such as 200ns, 50us or 8ms, not ${quote(text)}`);
  }
  // 1.1 × 1000 is not 1100 in binary.
  const time = Number((Number(match[1]) * TIME_UNITS[match[2]]).toPrecision(15));
  if (time > LONGEST_NS) throw new UsageError(`must be an hour at most, not ${quote(text)}`);
  return time;
}

export function formatTime(ns: number): string {
  const rounded = Number(ns.toPrecision(4));
  const [unit, size] = Object.entries(TIME_UNITS).findLast(([, size]) => rounded >= size) ?? ["ns", 1];
  return `${Number((rounded / size).toPrecision(4))} ${unit === "us" ? "µs" : unit}`;
}
