import { existsSync, statSync } from "node:fs";
import { InputError, UsageError } from "@faultcurve/core";
import {
  checkFolder,
  defaultFolderOf,
  experimentFiles,
  latestShards,
  requireAllShards,
  storeIn,
} from "@faultcurve/runner";
import { defineCommand } from "../command.ts";
import { finishAloud, folderOptions, runAloud } from "../options/running.ts";
import { note } from "../terminal.ts";

function isExperiment(path: string): boolean {
  return existsSync(path) ? !statSync(path).isDirectory() : /\.(ya?ml|json)$/i.test(path);
}

export const mergeCommand = defineCommand({
  name: "merge",
  operands: "[EXPERIMENT.yaml] [FOLDER...]",
  describe: "Join the shards of an experiment into its results, or name those that are missing",
  options: folderOptions,
  examples: [
    ["merge paper.yaml", "After each `run paper.yaml --shard I/N`, all with the default folder"],
    ["merge results/paper", "The same: the shards' folder knows its experiment"],
    ["merge paper.yaml part1 part2 --out results/paper", "Shards that had folders of their own"],
  ],
  async run(operands, flags) {
    const [named, ...excess] = operands.filter(isExperiment);
    const parts = operands.filter((operand) => !isExperiment(operand));
    if (excess.length > 0) throw new UsageError("give one experiment file; the other operands are shards' folders");
    const folder = flags.out ?? (parts.length === 1 ? parts[0] : named && defaultFolderOf(named));
    if (!folder) {
      throw new UsageError(parts.length > 0 ? "give --out for the joined results" : "give an experiment or its folder");
    }
    const store = flags.store ?? storeIn(folder);
    const otherStores = parts.map(storeIn).filter((other) => other !== store);
    const stores = [store, ...otherStores];
    const [latest] = await latestShards(stores);
    if (!latest && (named === undefined || !stores.some((known) => existsSync(known)))) {
      const places = [...new Set([...parts, flags.store ?? folder])].join(", ");
      throw new InputError(`no shard has run in ${places}; start with faultcurve run EXPERIMENT --shard I/N`);
    }
    for (const part of parts) if (!existsSync(storeIn(part)) && part !== folder) note(`${part}: holds no shard`);
    const file = named ?? (existsSync(latest.nearbyFile) ? latest.nearbyFile : latest.origin.file);
    const traceFolder = flags.traces ?? latest?.origin.traceFolder;
    const experiment = await (await experimentFiles()).loadExperiment(file, traceFolder);
    await checkFolder(folder, experiment);
    const run = runAloud(experiment, { store, otherStores });
    await requireAllShards(run);
    await finishAloud(run, folder);
  },
});
