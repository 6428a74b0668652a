import { formatCount } from "@faultcurve/core";
import { formatTime } from "@faultcurve/system";
import type { Line } from "../render/lines.ts";
import {
  type Chart,
  groupRows,
  joinLabels,
  labelling,
  linesOf,
  type Named,
  type Presentation,
  SOURCE_PARTS,
  shortTable,
  traceOf,
} from "./presentation.ts";

export interface PlainColumns {
  plain_faults: number;
  plain_write_backs: number;
  plain_access_ns: number;
}

interface PoolColumns extends PlainColumns {
  page_size: number | undefined;
  frames: number;
  references: number;
  hard_faults: number;
  write_backs: number;
  effective_access_ns: number;
}

export interface BufferingRow extends PoolColumns {
  low: number;
  high: number;
  soft_faults: number;
  background_writes: number;
  reaper_runs: number;
}

export interface CompressionRow extends PoolColumns {
  /** As asked for, such as `25%`. */
  pool: string;
  pool_frames: number;
  ratio: number;
  pool_faults: number;
  compressions: number;
  speedup: number;
}

const FRAMES = { title: "Frames, with the pool", scale: "log", unit: "binary" } as const;
const ACCESS_TIME = { title: "Access time (ns)", scale: "log" } as const;
const SPEED_UP = { title: "Speed-up", scale: "linear", unit: "ratio", tight: true } as const;
const MOST_RANGES = 6;

const framesOf = (row: PoolColumns): number => row.frames;
const sourceOf = (row: Named<PoolColumns>): string => joinLabels(traceOf(row), row.policy);

export function presentBuffering(rows: readonly Named<BufferingRow>[]): Presentation {
  const { title, labelOf } = labelling(rows, SOURCE_PARTS);
  const lines = (name: string, y: (row: BufferingRow) => number): Line[] =>
    linesOf(rows, (row) => joinLabels(labelOf(row), name), framesOf, y);
  const chart: Chart = {
    title,
    caption:
      "Page buffering against plain paging in the same memory. Soft faults, which find their page in the free pool, are drawn apart from those that read.",
    plots: [
      {
        x: FRAMES,
        y: { title: "Faults", scale: "log" },
        lines: [
          ...lines("plain paging", (row) => row.plain_faults),
          ...lines("buffered", (row) => row.hard_faults),
          ...lines("buffered, soft faults", (row) => row.soft_faults),
        ],
      },
      {
        x: FRAMES,
        y: ACCESS_TIME,
        lines: [
          ...lines("plain paging", (row) => row.plain_access_ns),
          ...lines("buffered", (row) => row.effective_access_ns),
        ],
      },
      {
        x: FRAMES,
        y: SPEED_UP,
        lines: [
          ...lines("plain paging", () => 1),
          ...lines("buffered", (row) => row.plain_access_ns / row.effective_access_ns),
        ],
      },
    ],
  };
  const tables = groupRows(rows, sourceOf).map(([source, own]) =>
    shortTable(`Page buffering of ${source}`, own, {
      frames: framesOf,
      low: (row) => row.low,
      high: (row) => row.high,
      "hard faults": (row) => row.hard_faults,
      "soft faults": (row) => row.soft_faults,
      "write-backs": (row) => row.write_backs,
      "in background": (row) => row.background_writes,
      access: (row) => formatTime(row.effective_access_ns),
      "plain faults": (row) => row.plain_faults,
      "plain access": (row) => formatTime(row.plain_access_ns),
    }),
  );
  return { summary: tables.join("\n\n"), charts: [chart] };
}

function poolOf({ pool }: CompressionRow): string {
  return pool.endsWith("%") ? `pool of ${pool}` : `pool of ${pool} frames`;
}

/** Where one pool beats plain paging, among the sizes that were run. */
function verdict(rows: readonly CompressionRow[]): string {
  const wins = (at: number): boolean => rows[at]?.speedup > 1;
  const firsts = rows.filter((_, at) => wins(at) && !wins(at - 1));
  const lasts = rows.filter((_, at) => wins(at) && !wins(at + 1));
  if (firsts.length === 0) return "beats plain paging at none of these sizes";
  const ranges = firsts.map((first, at) =>
    [...new Set([first, lasts[at]])].map((row) => formatCount(row.frames)).join("–"),
  );
  const more = ranges.length > MOST_RANGES ? " and more" : "";
  const best = rows.reduce((most, row) => (row.speedup > most.speedup ? row : most));
  const where = `${ranges.slice(0, MOST_RANGES).join(", ")} frames${more}`;
  return `beats plain paging at ${where}; at best ${best.speedup.toFixed(2)}×, at ${formatCount(best.frames)}`;
}

function compressionSummary(source: string, rows: readonly Named<CompressionRow>[]): string {
  const pools = groupRows(rows, poolOf);
  const places = pools[0][1].map((row, at) => ({ ...row, at }));
  const table = shortTable(`Effective access time of ${source}, compressed ${rows[0].ratio} to 1`, places, {
    frames: framesOf,
    "plain paging": (row) => formatTime(row.plain_access_ns),
    ...Object.fromEntries(
      pools.map(([pool, own]) => [pool, ({ at }: { at: number }) => formatTime(own[at].effective_access_ns)]),
    ),
  });
  return [table, ...pools.map(([pool, own]) => `A ${pool} ${verdict(own)}.`)].join("\n");
}

export function presentCompression(rows: readonly Named<CompressionRow>[]): Presentation {
  const { title, labelOf } = labelling(rows, SOURCE_PARTS);
  const firstPool = rows.filter((row) => row.pool === rows[0].pool);
  const plain = (y: (row: CompressionRow) => number): Line[] =>
    linesOf(firstPool, (row) => joinLabels(labelOf(row), "plain paging"), framesOf, y);
  const pooled = (y: (row: CompressionRow) => number): Line[] =>
    linesOf(rows, (row) => joinLabels(labelOf(row), poolOf(row)), framesOf, y);
  const chart: Chart = {
    title: `${title}${title && ", "}compressed ${rows[0].ratio} to 1`,
    caption: "A compressed pool against plain paging in the same total memory. It wins where its speed-up is above 1.",
    plots: [
      {
        x: FRAMES,
        y: ACCESS_TIME,
        lines: [...plain((row) => row.plain_access_ns), ...pooled((row) => row.effective_access_ns)],
      },
      {
        x: FRAMES,
        y: SPEED_UP,
        lines: [...plain(() => 1), ...pooled((row) => row.speedup)],
      },
    ],
  };
  const summaries = groupRows(rows, sourceOf).map(([source, own]) => compressionSummary(source, own));
  return { summary: summaries.join("\n\n"), charts: [chart] };
}
