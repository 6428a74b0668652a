import { presentTlb, type TlbRow } from "@faultcurve/report";
import { parseTime, runTime } from "@faultcurve/system";
import { defineCostModel } from "../cost-model.ts";
import { countsIn, itemsOf, requireFewRuns } from "../fields.ts";
import { checkTables, DEFAULT_WAYS, MAX_ENTRIES, measureTranslation, TABLE_FIELDS, tlbShape } from "./translation.ts";

const DEFAULT_ENTRIES = "4..1K:x2";

export const tlbModel = defineCostModel({
  name: "tlb",
  key: "tlb",
  about: "A set-associative TLB whose misses walk the page table, and the memory that the table takes",
  fields: {
    frames: { describe: "Memory, as for sweep [default: enough for every page]" },
    entries: { describe: `TLB entries, such as 64 or 16,64 [default: ${DEFAULT_ENTRIES}]` },
    ways: { describe: `Entries in a set, such as 1,4,full [default: ${DEFAULT_WAYS}]` },
    walkTime: { describe: "A TLB miss [default: one access for each level of the table]" },
    ...TABLE_FIELDS,
  },
  settings(options) {
    const sizes = countsIn("--entries", options.entries ?? DEFAULT_ENTRIES, MAX_ENTRIES);
    const shapes = [...new Set(itemsOf(options.ways ?? DEFAULT_WAYS))].flatMap((ways) =>
      sizes.map((entries) => ({ associativity: ways.toLowerCase(), shape: tlbShape(entries, ways) })),
    );
    const walkTime = options.walkTime === undefined ? undefined : parseTime("--walk-time", String(options.walkTime));
    return { shapes, walkTime, tables: checkTables(options) };
  },
  points(trace, { shapes }, spec) {
    const sizes = spec ? [...spec(trace.pages)] : [trace.pages];
    requireFewRuns(sizes.length * shapes.length);
    return sizes.flatMap((frames) => shapes.map((shape) => ({ frames, ...shape })));
  },
  measure(run, { shape, associativity }, { tables, walkTime }, times): TlbRow[] {
    const columns = measureTranslation(run, shape, tables);
    const { references, faults, write_backs, tlb_misses, table_levels } = columns;
    const walks = tlb_misses * (walkTime ?? table_levels * times.access);
    const time = runTime(times, references, faults, write_backs) + walks;
    return [{ ...columns, associativity, walk_ns: walks / references, effective_access_ns: time / references }];
  },
  present: presentTlb,
});
