import { formatCount, formatTime } from "@faultcurve/core";
import type { Line } from "@faultcurve/report";
import { ACCESS_AXIS, FRAMES_AXIS, type PoolColumns, SPEED_UP_AXIS, sizeOf, sourceOf } from "../shared/pools.ts";
import {
  groupRows,
  joinLabels,
  labelling,
  linesOf,
  type ModelChart,
  type Named,
  type Presentation,
  SOURCE_PARTS,
  shortTable,
} from "../shared/presentation.ts";

export interface CompressionRow extends PoolColumns {
  /** As asked for, such as `25%`. */
  pool: string;
  pool_frames: number;
  ratio: number;
  pool_faults: number;
  compressions: number;
  speedup: number;
}

const MOST_RANGES = 6;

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
    frames: sizeOf,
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
    linesOf(firstPool, (row) => joinLabels(labelOf(row), "plain paging"), sizeOf, y);
  const pooled = (y: (row: CompressionRow) => number): Line[] =>
    linesOf(rows, (row) => joinLabels(labelOf(row), poolOf(row)), sizeOf, y);
  const chart: ModelChart = {
    title: `${title}${title && ", "}compressed ${rows[0].ratio} to 1`,
    caption: "A compressed pool against plain paging in the same total memory. It wins where its speed-up is above 1.",
    plots: [
      {
        x: FRAMES_AXIS,
        y: ACCESS_AXIS,
        lines: [...plain((row) => row.plain_access_ns), ...pooled((row) => row.effective_access_ns)],
      },
      {
        x: FRAMES_AXIS,
        y: SPEED_UP_AXIS,
        lines: [...plain(() => 1), ...pooled((row) => row.speedup)],
      },
    ],
  };
  const summaries = groupRows(rows, sourceOf).map(([source, own]) => compressionSummary(source, own));
  return { summary: summaries.join("\n\n"), charts: [chart] };
}
