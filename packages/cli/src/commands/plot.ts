import { text, UsageError } from "@faultcurve/core";
import {
  choosePolicies,
  type FigureSpec,
  labelOf,
  loadPlotting,
  nameTraces,
  needsTrace,
  POLICY_LIST,
  SELECTION_OPTIONS,
  traceFigures,
} from "@faultcurve/models";
import type { Figure } from "@faultcurve/report";
import { READING_OPTIONS } from "@faultcurve/trace";
import type { Call } from "../call.ts";
import { defineCommand } from "../command.ts";
import { FIGURE_GROUPS, wantedOf } from "../figure-flags.ts";
import { describeCall } from "../provenance.ts";
import { filesRead, READING_FLAGS, withTrace } from "../reading.ts";
import { note, print } from "../terminal.ts";

const OUTPUT = {
  out: text("A folder, or one file: .svg, .png, .pdf, .vl.json, .tikz, or a table as .tex or .md").or("figures"),
};
const SELECTION = {
  ...SELECTION_OPTIONS,
  policies: POLICY_LIST.with({ about: "The policies to show, in this order", usual: "all" }),
  pageSizes: SELECTION_OPTIONS.pageSizes.with({ about: "The page sizes to show, or the one at which to read a trace" }),
};

async function drawTraces(paths: readonly string[], figures: FigureSpec[], call: Call): Promise<Figure[]> {
  const choices = await choosePolicies(call.read(SELECTION).policies ?? [["opt", "lru"]]);
  const traces = nameTraces(paths);
  const drawn: Figure[] = [];
  for (const { path, name } of traces) {
    const context = { suffix: traces.length > 1 ? name : undefined, choices };
    drawn.push(...(await withTrace({ path, name }, call, (trace) => traceFigures(trace, figures, context))));
  }
  return drawn;
}

export const plotCommand = defineCommand({
  name: "plot",
  operands: "RESULTS...|TRACE...",
  describe: "Draw saved results again, or draw a trace",
  groups: { Output: OUTPUT, Reading: READING_FLAGS, Selection: SELECTION, ...FIGURE_GROUPS },
  examples: [
    ["plot results/gcc --preset slide --y fault-rate --x bytes", "Figures, tables and a report, into figures/"],
    ["plot results/gcc/curves.csv --policy opt,lru --font times --out fig3.pdf", "One figure for a paper"],
    ["plot results/gcc --label opt=Belady --out fig3.tikz", "The same as pgfplots code, in the paper's own fonts"],
    ["plot results/gcc results/bzip --figure ranking --out ranking.svg", "Several folders together"],
    ["plot results/gcc --table-frames 64,256 --fault-rate 1%,0.1% --out table.tex", "A table"],
    ["plot gcc.trace.gz --figure access-map,working-set,fault-rate,reuse", "Figures of the trace itself"],
  ],
  async run(call) {
    const paths = [...new Set([...call.operands, ...call.rest])];
    if (paths.length === 0) throw new UsageError("give a results folder or a curves.csv; or a trace, with --figure");
    const { out } = call.read(OUTPUT);
    const { figures, tables } = wantedOf(call);
    const { joinSaved, readSaved, replot } = await loadPlotting();
    let files: string[];
    if (figures.some(needsTrace)) {
      if (!figures.every(needsTrace)) throw new UsageError("figures of a trace and of saved curves need a call each");
      const drawn = await drawTraces(paths, figures, call);
      const provenance = await describeCall(nameTraces(paths));
      files = await replot(
        out,
        [],
        {},
        { ...provenance, figures: drawn, inputs: filesRead(paths, call), onNote: note },
      );
    } else {
      const stray = call.firstOf(READING_OPTIONS);
      if (stray) throw new UsageError(`${stray} is for reading a trace, which only a --figure such as access-map does`);
      const { policies, ...others } = call.read(SELECTION);
      const selection = { ...others, policies: policies?.flat().map(labelOf) };
      const saved = [];
      for (const path of paths) saved.push(await readSaved(path));
      const manifests = saved.flatMap(({ manifest }) => manifest ?? []);
      const commands = [...manifests, await describeCall([])].flatMap(({ command }) => command ?? []);
      const wanted = {
        figures: figures.map((figure) => ({ ...figure, ...selection })),
        tables: tables.map((table) => ({ ...table, ...selection })),
      };
      files = await replot(out, joinSaved(saved), wanted, {
        ...(saved.length === 1 && { title: manifests[0]?.title, settings: manifests[0]?.settings }),
        command: commands.join("\n"),
        traces: manifests.flatMap(({ traces = [] }) => traces),
        inputs: saved.map(({ file }) => file),
        onNote: note,
      });
    }
    await print(`Wrote ${out}${files.length > 0 ? `: ${files.join(", ")}` : ""}`);
  },
});
