import { textTable } from "@faultcurve/report";
import { readTrace } from "@faultcurve/trace";
import { parse } from "csv-parse/sync";
import type { Baseline, Input } from "./baseline.ts";
import type { Peer } from "./peer.ts";
import type { Release } from "./release.ts";

export interface Setup {
  /** The peer if there is one, else our plain replay. */
  baseline: Baseline;
  peer: Peer | undefined;
  release: Release | undefined;
  /** A long trace as lackey's text. */
  long: string | undefined;
  /** Where to draw time against the number of sizes. */
  plot: string | undefined;
}

export type Section = (setup: Setup) => Promise<void>;

export async function inputAt(path: string): Promise<Input> {
  return { path, trace: await readTrace(path) };
}

export function show(title: string, head: readonly string[], rows: readonly (readonly string[])[]): void {
  console.log(`\n${title}\n${textTable([head, ...rows], 1)}`);
}

export function skip(what: string, needs: string): void {
  console.log(`\n${what}: skipped, since it needs ${needs}`);
}

export function rounded(value: number): string {
  return Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });
}

export function atLeast(value: number, target: number): string {
  return `${rounded(value)} (target ≥ ${target}: ${value >= target ? "met" : "MISSED"})`;
}

export function atMost(value: number, target: number): string {
  return `${rounded(value)} (target ≤ ${target}: ${value <= target ? "met" : "MISSED"})`;
}

/** Throws unless the peer prints the fault rates in our CSV, to its four decimals. Returns the peer's seconds. */
export async function checkAgainst(
  peer: Peer,
  input: Input,
  csv: string,
  policy: string,
  sizes: readonly number[],
): Promise<number> {
  const rows = parse<Record<string, string>>(csv, { columns: true }).filter((row) => row.policy === policy);
  const rates = new Map(rows.map((row) => [Number(row.frames), Number(row.fault_rate)]));
  const { seconds, ratios } = await peer.sweep(input, policy, sizes);
  sizes.forEach((frames, at) => {
    if (Math.abs(Number(rates.get(frames)) - Number(ratios[at])) <= 0.5e-4 + 1e-12) return;
    throw new Error(`${policy} in ${frames} frames: we have ${rates.get(frames)}, and ${peer.name} ${ratios[at]}`);
  });
  return seconds;
}
