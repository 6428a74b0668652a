import { countOf, formatBytes, formatCount, toggle } from "@faultcurve/core";
import { textTable } from "@faultcurve/report";
import { OLDER_THAN, type StoreRow, surveyStores } from "@faultcurve/runner";
import { defineCommand } from "../command.ts";
import { DATA_OPTIONS, note, print, printSheet, reportFailure } from "../terminal.ts";

const PRUNING = {
  prune: toggle("Remove what another version of faultcurve counted, which this one cannot use"),
  olderThan: OLDER_THAN,
};
const COLUMNS = ["store", "work", "entries", "bytes", "last_used", "prunable_entries", "prunable_bytes"] as const;

function summarise(rows: readonly StoreRow[], pruned: boolean | undefined): string {
  const sum = (column: Exclude<keyof StoreRow, "store" | "work" | "last_used">): number =>
    rows.reduce((total, row) => total + row[column], 0);
  const all = `${formatCount(sum("prunable_entries"))} of ${countOf(sum("entries"), "file")}`;
  const going = `${all}, ${formatBytes(sum("prunable_bytes"))} of ${formatBytes(sum("bytes"))}`;
  if (pruned) return `Removed ${going}`;
  const lines = rows.map((row) => [
    row.store,
    row.work,
    formatCount(row.entries),
    formatBytes(row.bytes),
    row.last_used.slice(0, "2000-01-01".length),
    formatBytes(row.prunable_bytes),
  ]);
  const table = textTable([["store", "work", "files", "size", "last used", "prunable"], ...lines], 2);
  return `${table}\n\n--prune would remove ${going}`;
}

export const storeCommand = defineCommand({
  name: "store",
  operands: "[FOLDER...]",
  describe: "Show the finished work that runs have kept, and prune it",
  groups: { Pruning: PRUNING, Output: DATA_OPTIONS },
  conflicts: { csv: ["json"] },
  examples: [
    ["store", "The stores of the folders in results/"],
    ["store results/gcc --prune", "After an update of faultcurve"],
    ["store ~/shared-store --prune --older-than 30d", "Also what no run has used for a month"],
  ],
  async run(call) {
    const folders = [...call.operands, ...call.rest];
    const pruning = call.read(PRUNING);
    const { rows, inUse } = await surveyStores(folders.length > 0 ? folders : ["results"], pruning);
    for (const line of inUse) (pruning.prune ? reportFailure : note)(line);
    const data = call.read(DATA_OPTIONS);
    const sheet = {
      name: "store",
      columns: COLUMNS,
      rows: () => rows.map((row) => COLUMNS.map((column) => row[column])),
    };
    if (data.csv || data.json) return printSheet(sheet, data);
    const hint = pruning.olderThan === undefined ? "; --older-than takes more" : "";
    await print(summarise(rows, pruning.prune) + hint);
  },
});
