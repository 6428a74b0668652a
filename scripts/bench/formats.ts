// The readers, each on the same references. The baseline is a table with quotes, which goes through csv-parse.
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@faultcurve/core";
import { readTrace } from "@faultcurve/trace";
import { scratch } from "./inputs.ts";
import { atLeast, rounded, show } from "./section.ts";
import { timeKernel } from "./timing.ts";

const ROWS = 300_000;
const PAGES = 3000;

interface Reference {
  at: number;
  page: number;
  writes: boolean;
}

const hex = ({ page, at }: Reference): string => (4096 * page + 8 * (at % 512)).toString(16);
const letter = ({ writes }: Reference): string => (writes ? "W" : "R");

/** A name, a header, and how a reference is written. */
const LAYOUTS: [string, string, (one: Reference) => string][] = [
  ["CSV with quotes, by csv-parse", "time,address,op\n", (one) => `${one.at},"0x${hex(one)}",${letter(one)}`],
  ["CSV of addresses", "time,address,op\n", (one) => `${one.at},0x${hex(one)},${letter(one)}`],
  ["CSV of names", "time,key,op\n", (one) => `${one.at},user:${one.page},${one.writes ? "set" : "get"}`],
  ["classic", "", (one) => `${hex(one)} ${letter(one)}`],
  ["ramulator", "", (one) => `${one.page % 97} ${4096 * one.page}${one.writes ? " 1048576" : ""}`],
  ["disksim", "", (one) => `${3 * one.at}.5 0 ${8 * one.page} 8 ${Number(!one.writes)}`],
  ["blkparse", "", (one) => `8,0 1 ${one.at} 0.5 7 Q ${letter(one)} ${8 * one.page} + 8 [cat]`],
  ["JSON Lines", "", (one) => JSON.stringify({ page: one.page, op: letter(one) })],
];

export async function formats(): Promise<void> {
  const random = new Random(1);
  const references = Array.from({ length: ROWS }, (_, at) => ({
    at,
    page: 2 ** 16 + random.below(PAGES),
    writes: random.below(4) === 0,
  }));
  const path = join(scratch, "format");
  const rows: string[][] = [];
  let baseline: number | undefined;
  for (const [name, header, line] of LAYOUTS) {
    writeFileSync(path, header + references.map(line).join("\n"));
    const seconds = await timeKernel(() => readTrace(path, { workers: 1 }));
    baseline ??= seconds;
    const ratio = name.startsWith("CSV of") ? atLeast(baseline / seconds, 5) : rounded(baseline / seconds);
    rows.push([name, rounded((1e9 * seconds) / ROWS), rounded(statSync(path).size / seconds / 1e6), ratio]);
  }
  show(`Formats, ${ROWS.toLocaleString("en")} rows each`, ["", "ns a row", "MB/s", "times csv-parse's rate"], rows);
}
