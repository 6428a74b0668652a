import { UsageError } from "@faultcurve/core";
import type { TranslationColumns } from "@faultcurve/report";
import { countTlb, invertedTableBytes, multiLevelTable, type TableShape, type TlbShape } from "@faultcurve/system";
import { referencesOf, type TraceRun } from "../cost-model.ts";
import { countIn, type Value, type Values } from "../fields.ts";

export const MAX_ENTRIES = 2 ** 24;
export const DEFAULT_WAYS = 4;

/** The fields that the TLB and page-size models share. */
export const TABLE_FIELDS = {
  addressBits: { describe: "The width of an address [default: 48, or 57 or 64 if the trace needs it]" },
  levelBits: { describe: "The address bits that each level of the table translates [default: 9]" },
  entryBytes: { describe: "An entry of the multi-level table [default: 8]" },
  invertedEntryBytes: { describe: "An entry of the inverted table [default: 16]" },
} as const;

export function checkTables(options: Values<typeof TABLE_FIELDS>): TableShape {
  const { addressBits, levelBits = 9, entryBytes = 8, invertedEntryBytes = 16 } = options;
  return {
    addressBits: addressBits === undefined ? undefined : countIn("--address-bits", addressBits, 8, 64),
    levelBits: countIn("--level-bits", levelBits, 1, 64),
    entryBytes: countIn("--entry-bytes", entryBytes, 1, 1024),
    invertedEntryBytes: countIn("--inverted-entry-bytes", invertedEntryBytes, 1, 1024),
  };
}

/** A TLB with fewer entries than ways is one set. */
export function tlbShape(entries: number, ways: Value): TlbShape {
  const most = String(ways).toLowerCase() === "full" ? entries : countIn("--ways", ways, 1, MAX_ENTRIES);
  if (entries > most && entries % most !== 0) {
    throw new UsageError(`--ways ${most} does not divide ${entries} entries into whole sets`);
  }
  return { entries, ways: Math.min(entries, most) };
}

export function measureTranslation(run: TraceRun, shape: TlbShape, tables: TableShape): TranslationColumns {
  const { faults, writeBacks, misses, invalidations } = countTlb(run, shape);
  const { levels, bytes } = multiLevelTable(run.trace, tables);
  return {
    page_size: run.trace.pageSize,
    frames: run.frames,
    tlb_entries: shape.entries,
    tlb_ways: shape.ways,
    references: referencesOf(run),
    faults,
    write_backs: writeBacks,
    tlb_misses: misses,
    tlb_invalidations: invalidations,
    table_levels: levels,
    table_bytes: bytes,
    inverted_table_bytes: invertedTableBytes(run.frames, tables),
  };
}
