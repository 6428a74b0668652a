import { formatBytes } from "@faultcurve/core";
import type { Line } from "@faultcurve/report";
import {
  formatShare,
  groupRows,
  joinLabels,
  labelling,
  linesOf,
  type ModelChart,
  type Named,
  type Presentation,
  policyOf,
  shortTable,
} from "../shared/presentation.ts";
import type { TranslationColumns } from "../tlb/translation.ts";

export interface PageSizeRow extends TranslationColumns {
  memory_bytes: number;
  page_size: number;
  io_bytes: number;
  footprint_bytes: number;
  /** Bytes of the pages touched that lie in no `grain` that was touched. */
  fragmentation_bytes: number;
  grain: number;
  textbook_page_size: number;
}

type Row = Named<PageSizeRow>;

const memoryOf = (row: Row): string => `${formatBytes(row.memory_bytes)} of memory`;
const unusedShare = (row: Row): number => row.fragmentation_bytes / row.footprint_bytes;

function summary(title: string, rows: readonly Row[]): string {
  const table = shortTable(`Page sizes of ${title}`, rows, {
    page: (row) => formatBytes(row.page_size),
    frames: (row) => row.frames,
    faults: (row) => row.faults,
    "I/O": (row) => formatBytes(row.io_bytes),
    "TLB misses": (row) => row.tlb_misses,
    table: (row) => formatBytes(row.table_bytes),
    inverted: (row) => formatBytes(row.inverted_table_bytes),
    unused: (row) => formatBytes(row.fragmentation_bytes),
    "of footprint": (row) => formatShare(unusedShare(row)),
  });
  const [{ grain, textbook_page_size }] = rows;
  const unused = `Unused bytes are counted in pieces of ${formatBytes(grain)}, the --page-size at which the trace was read.`;
  return `${table}\n${unused}\nThe textbook's √(2se) is ${formatBytes(textbook_page_size)}.`;
}

export function presentPageSizes(rows: readonly Row[]): Presentation {
  const { title, labelOf } = labelling(rows, [(row) => row.trace, policyOf, memoryOf]);
  const x = { title: "Page size", scale: "log", unit: "bytes" } as const;
  const lines = (y: (row: Row) => number): Line[] => linesOf(rows, labelOf, (row) => row.page_size, y);
  const count = (name: string) => ({ title: name, scale: "log" }) as const;
  const bytes = (name: string) => ({ title: name, scale: "log", unit: "bytes" }) as const;
  const chart: ModelChart = {
    title,
    caption: `What the page size changes, in equal bytes of memory. Fragmentation is the share of the pages touched that is never used, in pieces of ${formatBytes(rows[0].grain)}.`,
    plots: [
      { x, y: count("Faults"), lines: lines((row) => row.faults) },
      { x, y: bytes("I/O"), lines: lines((row) => row.io_bytes) },
      { x, y: count("TLB misses"), lines: lines((row) => row.tlb_misses) },
      { x, y: { title: "Fragmentation", scale: "linear", unit: "share" }, lines: lines(unusedShare) },
      { x, y: bytes("Multi-level table"), lines: lines((row) => row.table_bytes) },
      { x, y: bytes("Inverted table"), lines: lines((row) => row.inverted_table_bytes) },
    ],
  };
  const groups = groupRows(rows, (row) => joinLabels(row.trace, row.policy, memoryOf(row)));
  return { summary: groups.map(([name, own]) => summary(name, own)).join("\n\n"), charts: [chart] };
}
