import { quote, UsageError } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { checkTimes, type TimeOptions, type Times } from "../times.ts";

const DEFAULT_MAX_SLOWDOWN = "10%";

export interface CostOptions extends Omit<TimeOptions, "transferTime" | "softFaultTime"> {
  /** Such as `10%` or `1.5x`. Default 10%. */
  maxSlowdown?: string;
}

export interface Costs {
  times: Times;
  /** A ratio: 1.1 for 10%. */
  maxSlowdown: number;
}

function parseSlowdown(text: string): number {
  const match = /^(\d*\.?\d+)\s*([%x×])$/i.exec(String(text).trim());
  const ratio = match && (match[2] === "%" ? (100 + Number(match[1])) / 100 : Number(match[1]));
  if (ratio && ratio > 1) return ratio;
  throw new UsageError(`--max-slowdown takes a share such as 10% or a factor such as 1.5x, not ${quote(String(text))}`);
}

/** Undefined if no option asks for costs. */
export function checkCosts(options: CostOptions): Costs | undefined {
  const { device, accessTime, faultTime, writeTime, maxSlowdown } = options;
  if ([device, accessTime, faultTime, writeTime, maxSlowdown].every((option) => option === undefined)) return undefined;
  return { times: checkTimes(options), maxSlowdown: parseSlowdown(maxSlowdown ?? DEFAULT_MAX_SLOWDOWN) };
}

/** The time that so many references take. A fault's time includes its access. */
export function runTime(times: Times, references: number, faults: number, writeBacks: number): number {
  return (references - faults) * times.access + faults * times.fault + writeBacks * times.write;
}

/** The curve with its effective access time and slowdown at each size. */
export function withCosts(curve: Curve, times: Times): Curve {
  const { references, faults, writeBacks } = curve;
  const effectiveAccessNs = faults.map((count, at) => runTime(times, references, count, writeBacks[at]) / references);
  return { ...curve, costs: { effectiveAccessNs, slowdown: effectiveAccessNs.map((time) => time / times.access) } };
}

/**
 * The index of the first point from which the slowdown stays within the limit, if there is one. A smaller memory may
 * dip under it too, where the curve has an anomaly.
 */
export function firstWithin(slowdown: Float64Array, limit: number): number | undefined {
  const first = slowdown.findLastIndex((ratio) => ratio > limit) + 1;
  return first < slowdown.length ? first : undefined;
}
