import { basename, join } from "node:path";
import type { Curve } from "@faultcurve/engine";
import { curvesCsv, curvesJson, protectFromResults, summarise, writeResults } from "@faultcurve/report";
import { checkOptions } from "@faultcurve/runner";
import { InputError, UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { dataOptions } from "../options/data.ts";
import { loadTrace, nameTraces, readingOptions, toReadOptions } from "../options/reading.ts";
import { sweepAloud, sweepingOptions, toSweepOptions } from "../options/sweeping.ts";
import { note, print } from "../terminal.ts";

function defaultFolder(names: readonly string[], pageSize: string | undefined): string {
  const stems = names.slice(0, 4).map((name) => basename(name).replace(/(?<=.)\..*/, ""));
  return join("results", [...stems, ...(pageSize ? [pageSize] : [])].join("-"));
}

export const sweepCommand = defineCommand({
  name: "sweep",
  operands: "TRACE...",
  describe: "Count faults at every memory size, and draw the curves",
  options: {
    ...sweepingOptions,
    ...readingOptions,
    out: { group: "Output:", type: "string", describe: "The results folder [default: results/TRACE]" },
    ...dataOptions,
  },
  examples: [
    ["sweep gcc.trace.gz", "OPT, LRU, Clock and FIFO at every size, with a figure"],
    ["sweep gcc.trace.gz --page-size 64K --frames 1..1024 --out figure3", "Chosen sizes, into a chosen folder"],
    ["sweep - --policy lru,clock:load-bit=0 --frames 64 --csv < gcc.trace", "Only the counts, from standard input"],
  ],
  async run(operands, flags, rest) {
    const traces = nameTraces([...operands, ...rest]);
    const reading = toReadOptions(flags);
    const options = toSweepOptions(flags);
    await checkOptions(options);
    const dataOnly = flags.csv || flags.json;
    if (dataOnly && flags.out) throw new UsageError("--csv and --json write no folder, so they do not go with --out");
    const folder =
      flags.out ??
      defaultFolder(
        traces.map(({ name }) => name),
        flags["page-size"],
      );
    if (!dataOnly)
      await protectFromResults(
        folder,
        traces.map(({ path }) => path),
      );

    const curves: Curve[] = [];
    for (const { path, name } of traces) {
      try {
        curves.push(...(await sweepAloud(await loadTrace(path, { ...reading, name }), options)));
      } catch (error) {
        // One bad trace does not lose the others.
        if (!(error instanceof InputError)) throw error;
        note(`faultcurve: ${error.message}`);
        process.exitCode = 1;
      }
    }
    if (curves.length === 0) return;
    if (dataOnly) return print(flags.csv ? curvesCsv(curves) : curvesJson(curves));
    await print(summarise(curves));
    const files = await writeResults(folder, curves, { ...reading, ...options, workers: undefined });
    await print(`\nWrote ${folder}: ${files.join(", ")}`);
  },
});
