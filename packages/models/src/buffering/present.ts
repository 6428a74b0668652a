import { formatTime } from "@faultcurve/core";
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

export interface BufferingRow extends PoolColumns {
  low: number;
  high: number;
  soft_faults: number;
  background_writes: number;
  reaper_runs: number;
}

export function presentBuffering(rows: readonly Named<BufferingRow>[]): Presentation {
  const { title, labelOf } = labelling(rows, SOURCE_PARTS);
  const lines = (name: string, y: (row: BufferingRow) => number): Line[] =>
    linesOf(rows, (row) => joinLabels(labelOf(row), name), sizeOf, y);
  const chart: ModelChart = {
    title,
    caption:
      "Page buffering against plain paging in the same memory. Soft faults, which find their page in the free pool, are drawn apart from those that read.",
    plots: [
      {
        x: FRAMES_AXIS,
        y: { title: "Faults", scale: "log" },
        lines: [
          ...lines("plain paging", (row) => row.plain_faults),
          ...lines("buffered", (row) => row.hard_faults),
          ...lines("buffered, soft faults", (row) => row.soft_faults),
        ],
      },
      {
        x: FRAMES_AXIS,
        y: ACCESS_AXIS,
        lines: [
          ...lines("plain paging", (row) => row.plain_access_ns),
          ...lines("buffered", (row) => row.effective_access_ns),
        ],
      },
      {
        x: FRAMES_AXIS,
        y: SPEED_UP_AXIS,
        lines: [
          ...lines("plain paging", () => 1),
          ...lines("buffered", (row) => row.plain_access_ns / row.effective_access_ns),
        ],
      },
    ],
  };
  const tables = groupRows(rows, sourceOf).map(([source, own]) =>
    shortTable(`Page buffering of ${source}`, own, {
      frames: sizeOf,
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
