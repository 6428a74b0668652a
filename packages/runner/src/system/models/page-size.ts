import {
  DEFAULT_PAGE_SIZE,
  formatBytes,
  InputError,
  parsePageSize,
  parseSize,
  quote,
  UsageError,
} from "@faultcurve/core";
import { type PageSizeRow, presentPageSizes } from "@faultcurve/report";
import { textbookPageSize } from "@faultcurve/system";
import { repage, type Trace } from "@faultcurve/trace";
import { defineCostModel } from "../cost-model.ts";
import { countIn, itemsOf, type Value } from "../fields.ts";
import { checkTables, DEFAULT_WAYS, MAX_ENTRIES, measureTranslation, TABLE_FIELDS, tlbShape } from "./translation.ts";

const DEFAULT_ENTRIES = 64;
const LARGEST_DEFAULT_PAGE = 2 ** 21;
const FEWEST_DEFAULT_FRAMES = 4;

function sortedSizes(value: Value | undefined, parse: (item: string) => number): number[] | undefined {
  return value === undefined ? undefined : [...new Set(itemsOf(value).map(parse))].sort((a, b) => a - b);
}

function parseMemory(text: string): number {
  const bytes = parseSize(text);
  if (bytes) return bytes;
  throw new UsageError(`--memory takes bytes, such as 512K or 4M, not ${quote(text)}`);
}

/** The page size at which the trace was read, below which nothing is known of it. */
function grainOf(trace: Trace): number {
  if (trace.split) {
    const hint = "`sweep --page-size 4K,64K` reads it again for each size";
    throw new InputError(`${trace.name}: has requests that span pages, so its length varies with their size; ${hint}`);
  }
  if (trace.pageSize !== undefined) return trace.pageSize;
  throw new InputError(`${trace.name}: holds page numbers, not addresses, so it has no page size to vary`);
}

function doublings(first: number, last: number): number[] {
  return Array.from({ length: Math.max(1, Math.floor(Math.log2(last / first)) + 1) }, (_, at) => first * 2 ** at);
}

/** The largest power of two that the trace fills at this page size. */
function defaultMemory(trace: Trace, pageSize: number): number {
  return pageSize * 2 ** Math.floor(Math.log2(repage(trace, pageSize).pages));
}

export const pageSizeModel = defineCostModel({
  name: "page-size",
  key: "pageTradeoff",
  about: "Faults, I/O, TLB misses, table size and fragmentation across page sizes, in equal bytes of memory",
  // A fault's time is given for one page size, so a time per reference would mislead here.
  untimed: true,
  fields: {
    pageSizes: { describe: "Such as 4K,64K,2M [default: doubling from 4K, while memory holds four]" },
    memory: { describe: "Bytes, such as 2M or 1M,4M [default: the largest power of two that the trace fills]" },
    entries: { describe: `TLB entries [default: ${DEFAULT_ENTRIES}]` },
    ways: { describe: `Entries in a set, or full [default: ${DEFAULT_WAYS}]` },
    ...TABLE_FIELDS,
  },
  settings(options) {
    const pageSizes = sortedSizes(options.pageSizes, parsePageSize);
    const memories = sortedSizes(options.memory, parseMemory);
    const entries = countIn("--entries", options.entries ?? DEFAULT_ENTRIES, 1, MAX_ENTRIES);
    return {
      pageSizes,
      memories,
      shape: tlbShape(entries, options.ways ?? DEFAULT_WAYS),
      tables: checkTables(options),
    };
  },
  readAt: ({ pageSizes }) => pageSizes?.find((pageSize) => pageSize < DEFAULT_PAGE_SIZE),
  points(trace, settings) {
    const grain = grainOf(trace);
    const smallest = settings.pageSizes?.[0] ?? Math.max(grain, DEFAULT_PAGE_SIZE);
    if (smallest < grain) {
      throw new InputError(
        `${trace.name}: was read in pages of ${formatBytes(grain)}, so it has none of ${formatBytes(smallest)}`,
      );
    }
    const memories = settings.memories ?? [Math.max(defaultMemory(trace, smallest), ...(settings.pageSizes ?? []))];
    const pageSizes =
      settings.pageSizes ?? doublings(smallest, Math.min(LARGEST_DEFAULT_PAGE, memories[0] / FEWEST_DEFAULT_FRAMES));
    const tooLarge = pageSizes.find((pageSize) => pageSize > memories[0]);
    if (tooLarge)
      throw new UsageError(`--memory ${formatBytes(memories[0])} cannot hold a page of ${formatBytes(tooLarge)}`);
    return memories.flatMap((memory) =>
      pageSizes.map((pageSize) => ({ memory, pageSize, frames: Math.floor(memory / pageSize) })),
    );
  },
  measure(run, { memory, pageSize }, { shape, tables }): PageSizeRow[] {
    const grain = grainOf(run.trace);
    const trace = repage(run.trace, pageSize);
    const columns = measureTranslation({ ...run, trace }, shape, tables);
    const usedBytes = run.trace.pages * grain;
    return [
      {
        memory_bytes: memory,
        ...columns,
        page_size: pageSize,
        io_bytes: (columns.faults + columns.write_backs) * pageSize,
        footprint_bytes: trace.pages * pageSize,
        fragmentation_bytes: trace.pages * pageSize - usedBytes,
        grain,
        textbook_page_size: Math.round(textbookPageSize(usedBytes, tables.entryBytes)),
      },
    ];
  },
  present: presentPageSizes,
});
