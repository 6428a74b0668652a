import type { TableFormat } from "../format.ts";
import { findHeader } from "../table/layout.ts";

/** Any table with a column of ids: CSV, TSV, or columns set apart by semicolons, bars or blanks. */
export const csv: TableFormat = {
  kind: "table",
  name: "csv",
  heeds: ["radix", "unit", "blockSize", "splitAccesses"],
  recognises: (sample) => findHeader(sample) !== undefined,
  read: async (chunks, builder, sample) => (await import("../table/read.ts")).readTable(chunks, builder, sample),
};
