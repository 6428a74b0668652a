import { UsageError } from "@faultcurve/core";
import { type Figure, type FigureOptions, needsTrace, plotting, traceFigures } from "@faultcurve/report";
import { checkOptions } from "@faultcurve/runner";
import { defineCommand, type Flags } from "../command.ts";
import { figureOptions, toFigureOptions } from "../options/figures.ts";
import { describeCall } from "../options/provenance.ts";
import { loadTrace, nameTraces, readingOptions, toReadOptions } from "../options/reading.ts";
import { sweepingOptions, toSweepOptions } from "../options/sweeping.ts";
import { note, print } from "../terminal.ts";

const group = "Selection:";
const options = {
  out: {
    group: "Output:",
    type: "string",
    describe: "A folder, or one file: .svg, .png, .pdf, .vl.json, or a table as .tex or .md [default: figures]",
  },
  policy: { ...sweepingOptions.policy, group, describe: "The policies to show, in this order [default: all]" },
  trace: { group, type: "string", array: true, requiresArg: true, describe: "A trace to show; repeat it for more" },
  ...figureOptions,
  ...readingOptions,
  "page-size": { group, type: "string", describe: "The page sizes to show, or the one at which to read a trace" },
} as const;

async function drawTraces(
  paths: readonly string[],
  figures: FigureOptions[],
  flags: Flags<typeof options>,
): Promise<Figure[]> {
  const reading = toReadOptions(flags);
  const { choices } = await checkOptions({ policies: toSweepOptions(flags).policies ?? ["opt", "lru"] });
  const traces = nameTraces(paths);
  const drawn: Figure[] = [];
  for (const { path, name } of traces) {
    const trace = await loadTrace(path, { ...reading, name });
    drawn.push(...traceFigures(trace, figures, { suffix: traces.length > 1 ? name : undefined, choices }));
  }
  return drawn;
}

export const plotCommand = defineCommand({
  name: "plot",
  operands: "RESULTS...|TRACE...",
  describe: "Draw saved results again, or draw a trace",
  options,
  examples: [
    ["plot results/gcc --preset slide --y fault-rate --x bytes", "Figures, tables and a report, into figures/"],
    ["plot results/gcc/curves.csv --policy opt,lru --label opt=OPT --out fig3.pdf", "One figure for a paper"],
    ["plot results/gcc results/bzip --figure ranking --out ranking.svg", "Several folders together"],
    ["plot results/gcc --table-frames 64,256 --fault-rate 1%,0.1% --out table.tex", "A table"],
    ["plot gcc.trace.gz --figure access-map,working-set,fault-rate,reuse", "Figures of the trace itself"],
  ],
  async run(operands, flags, rest) {
    const paths = [...new Set([...operands, ...rest])];
    if (paths.length === 0) throw new UsageError("give a results folder or a curves.csv; or a trace, with --figure");
    const { out = "figures" } = flags;
    const { figures, tables } = toFigureOptions(flags);
    const { joinSaved, readSaved, replot } = await plotting();
    let files: string[];
    if (figures.some(needsTrace)) {
      if (!figures.every(needsTrace)) throw new UsageError("figures of a trace and of saved curves need a call each");
      const extraFigures = await drawTraces(paths, figures, flags);
      files = await replot(out, [], {
        ...(await describeCall(nameTraces(paths))),
        extraFigures,
        inputs: paths,
        onNote: note,
      });
    } else {
      const stray = Object.keys(readingOptions).find((name) => name !== "page-size" && name in flags);
      if (stray)
        throw new UsageError(`--${stray} is for reading a trace, which only a --figure such as access-map does`);
      const selection = {
        policies: toSweepOptions(flags).policies,
        traces: flags.trace,
        pageSizes: flags["page-size"]?.split(","),
      };
      const saved = [];
      for (const path of paths) saved.push(await readSaved(path));
      const manifests = saved.flatMap(({ manifest }) => manifest ?? []);
      const commands = [...manifests, await describeCall([])].flatMap(({ command }) => command ?? []);
      files = await replot(out, joinSaved(saved), {
        ...(saved.length === 1 && manifests[0]),
        command: commands.join("\n"),
        traces: manifests.flatMap(({ traces = [] }) => traces),
        figures: figures.map((figure) => ({ ...figure, ...selection })),
        tables: tables.map((table) => ({ ...table, ...selection })),
        inputs: saved.map(({ file }) => file),
        onNote: note,
      });
    }
    await print(`Wrote ${out}${files.length > 0 ? `: ${files.join(", ")}` : ""}`);
  },
});
