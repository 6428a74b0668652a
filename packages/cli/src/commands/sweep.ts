import { parsePageSize, UsageError } from "@faultcurve/core";
import { curvesCsv, curvesJson } from "@faultcurve/report";
import { checkFolder, checkOptions, complete, type Experiment, storeIn } from "@faultcurve/runner";
import { checkCosts } from "@faultcurve/system";
import { defineCommand, type Flags } from "../command.ts";
import { costOptions, toCostOptions } from "../options/costs.ts";
import { dataOptions } from "../options/data.ts";
import { figureOptions, toFigureOptions } from "../options/figures.ts";
import { nameTraces, readingOptions, toReadOptions } from "../options/reading.ts";
import { commandOf, defaultFolder, finishAloud, runAloud } from "../options/running.ts";
import { sweepingOptions, toSweepOptions } from "../options/sweeping.ts";
import { print } from "../terminal.ts";

const options = {
  ...sweepingOptions,
  ...readingOptions,
  "page-size": { ...readingOptions["page-size"], describe: "A power of two, or several as in 4K,64K [default: 4K]" },
  ...costOptions,
  ...figureOptions,
  out: { group: "Output:", type: "string", describe: "The results folder [default: results/TRACE]" },
  ...dataOptions,
} as const;

async function toExperiment(paths: readonly string[], flags: Flags<typeof options>): Promise<Experiment> {
  const traces = nameTraces(paths);
  const sizes = flags["page-size"]?.split(",");
  const pageSizes = [...new Set(sizes?.map(parsePageSize))];
  const reading = toReadOptions({ ...flags, "page-size": undefined, workers: undefined });
  const { workers, ...sweeping } = toSweepOptions(flags);
  const costs = toCostOptions(flags);
  const { figures, tables } = toFigureOptions(flags);
  // These have the keys of an experiment file.
  const settings = { traces: traces.map(({ path }) => path), reading, pageSizes: sizes, ...sweeping, costs };
  return {
    sources: traces.map(({ path, name }) => ({ name, content: { path, mayBePipe: true }, reading, pageSizes })),
    sweep: await checkOptions({ ...sweeping, workers }),
    costs: checkCosts(costs),
    figures,
    tables,
    title: undefined,
    studies: [],
    expectations: [],
    inputs: [],
    settings,
    command: commandOf(["sweep", ...settings.traces], options, flags),
  };
}

export const sweepCommand = defineCommand({
  name: "sweep",
  operands: "TRACE...",
  describe: "Count faults at every memory size, and draw the curves",
  options,
  examples: [
    ["sweep gcc.trace.gz", "OPT, LRU, Clock and FIFO at every size, with a figure"],
    ["sweep gcc.trace.gz --page-size 64K --frames 1..1024 --out figure3", "Chosen sizes, into a chosen folder"],
    ["sweep gcc.trace.gz --access-time 100ns --fault-time 8ms", "Also the effective access time"],
    ["sweep - --policy lru,clock:load-bit=0 --frames 64 --csv < gcc.trace", "Only the counts, from standard input"],
  ],
  async run(operands, flags, rest) {
    const experiment = await toExperiment([...operands, ...rest], flags);
    const dataOnly = flags.csv || flags.json;
    if (dataOnly && flags.out) throw new UsageError("--csv and --json write no folder, so they do not go with --out");
    const folder = flags.out ?? defaultFolder(experiment.sources, flags["page-size"]);
    const run = runAloud(experiment, { store: dataOnly ? undefined : storeIn(folder), workers: flags.workers });
    if (dataOnly) {
      const { curves } = await complete(run);
      if (curves.length > 0) await print(flags.csv ? curvesCsv(curves) : curvesJson(curves));
    } else {
      await checkFolder(folder, experiment);
      await finishAloud(run, folder);
    }
    // Some options prove wrong only once a trace is read.
    if (run.tally.computed + run.tally.reused === 0 && [...run.failures.values()].includes(true)) process.exitCode = 2;
  },
});
