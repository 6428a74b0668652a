import { countOf, formatBytes, formatTime } from "@faultcurve/core";
import {
  formatShare,
  groupRows,
  joinLabels,
  labelling,
  linesOf,
  type ModelChart,
  type Named,
  type Presentation,
  SOURCE_PARTS,
  shortTable,
  traceOf,
  varies,
} from "../shared/presentation.ts";
import type { TranslationColumns } from "./translation.ts";

export interface TlbRow extends TranslationColumns {
  /** As asked for: a number of ways, or `full`. */
  associativity: string;
  walk_ns: number;
  effective_access_ns: number;
}

type Row = Named<TlbRow>;

function associativityOf({ associativity }: Row): string {
  if (associativity === "full") return "fully associative";
  return associativity === "1" ? "direct-mapped" : `${associativity}-way`;
}

function summary(title: string, rows: readonly Row[]): string {
  const table = shortTable(`TLB of ${title}`, rows, {
    frames: (row) => row.frames,
    entries: (row) => row.tlb_entries,
    ways: (row) => row.tlb_ways,
    misses: (row) => row.tlb_misses,
    "miss rate": (row) => formatShare(row.tlb_misses / row.references),
    invalidated: (row) => row.tlb_invalidations,
    faults: (row) => row.faults,
    "walks add": (row) => formatTime(row.walk_ns),
    access: (row) => formatTime(row.effective_access_ns),
  });
  const { table_bytes, table_levels, inverted_table_bytes, frames } = rows[rows.length - 1];
  const multiLevel = `${formatBytes(table_bytes)} in ${countOf(table_levels, "level")}`;
  return `${table}\nPage table: ${multiLevel}, or ${formatBytes(inverted_table_bytes)} inverted over ${countOf(frames, "frame")}`;
}

export function presentTlb(rows: readonly Row[]): Presentation {
  const byFrames = varies(rows, (row) => row.frames) && !varies(rows, (row) => row.tlb_entries);
  const oneSizeEach = groupRows(rows, traceOf).every(([, own]) => !varies(own, (row) => row.frames));
  const other = (row: Row): string => {
    if (byFrames) return `${row.tlb_entries} entries`;
    return oneSizeEach && varies(rows, traceOf) ? "" : countOf(row.frames, "frame");
  };
  const { title, labelOf } = labelling(rows, [...SOURCE_PARTS, other, associativityOf]);
  const along = (row: Row): number => (byFrames ? row.frames : row.tlb_entries);
  const x = { title: byFrames ? "Frames" : "TLB entries", scale: "log", unit: "binary" } as const;
  const chart: ModelChart = {
    title,
    caption: "TLB misses, and the time of a reference with its page walks and faults.",
    plots: [
      { x, y: { title: "TLB misses", scale: "log" }, lines: linesOf(rows, labelOf, along, (row) => row.tlb_misses) },
      {
        x,
        y: { title: "Effective access time (ns)", scale: byFrames ? "log" : "linear" },
        lines: linesOf(rows, labelOf, along, (row) => row.effective_access_ns),
      },
    ],
  };
  const groups = groupRows(rows, (row) => joinLabels(traceOf(row), row.policy));
  return { summary: groups.map(([name, own]) => summary(name, own)).join("\n\n"), charts: [chart] };
}
