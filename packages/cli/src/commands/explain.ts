import { existsSync } from "node:fs";
import { extname } from "node:path";
import { countOf, formatCount, UsageError } from "@faultcurve/core";
import { explainChoices, type Slice, withoutState } from "@faultcurve/engine";
import { formatOfFile, formatSteps, type StepNotation, stepsFigure, writeFigureFile } from "@faultcurve/report";
import { checkOptions } from "@faultcurve/runner";
import { protectInputs, type Trace, traceFromText, writeAtomically } from "@faultcurve/trace";
import { defineCommand, type Flags } from "../command.ts";
import { lookOptions, toLook } from "../options/figures.ts";
import { loadTrace, readingOptions, toReadOptions } from "../options/reading.ts";
import { countFlag, sweepingOptions, toSweepOptions } from "../options/sweeping.ts";
import { note, print, reportFailure } from "../terminal.ts";

const SHOWN_OF_A_FILE = 100;
const NOTATIONS_BY_EXTENSION: Record<string, StepNotation> = {
  ".txt": "terminal",
  ".md": "markdown",
  ".tex": "latex",
  ".json": "json",
};

const group = "Output:";
const options = {
  policy: { ...sweepingOptions.policy, describe: "Policies, such as clock,./mine.ts [default: fifo,lru,opt]" },
  frames: { ...sweepingOptions.frames, describe: "Sizes, such as 3 or 3,4 [default: 3]" },
  seed: sweepingOptions.seed,
  from: { group, type: "string", describe: "The first reference to show; those before run unseen [default: 1]" },
  to: { group, type: "string", describe: `The last to show [default: of a file, ${SHOWN_OF_A_FILE} in all]` },
  plain: { group, type: "boolean", describe: "Leave out the policy's state and hand" },
  wrap: { group, type: "number", requiresArg: true, describe: "The width in characters at which to wrap" },
  markdown: { group, type: "boolean", conflicts: ["latex", "json", "out"], describe: "Print Markdown" },
  latex: { group, type: "boolean", conflicts: ["json", "out"], describe: "Print LaTeX, for booktabs" },
  json: { group, type: "boolean", conflicts: "out", describe: "Print JSON" },
  out: { group, type: "string", describe: "Write a file: .txt, .md, .tex, .json, or a figure as .svg, .png or .pdf" },
  preset: { ...lookOptions.preset, describe: "The figure's size: column, wide, slide [default: slide]" },
  width: lookOptions.width,
  title: lookOptions.title,
  label: lookOptions.label,
  ...readingOptions,
} as const;

/** A missing file must not pass for a string of one page. */
function namesATrace(operands: readonly string[]): boolean {
  return operands.length === 1 && (existsSync(operands[0]) || /^-$|^[^\s,]*[./\\][^\s,]*$/.test(operands[0]));
}

function sliceOf(trace: Trace, flags: Flags<typeof options>, usualLength: number): Slice {
  const { length } = trace.ids;
  const first = countFlag("from", flags.from) ?? 1;
  const last = countFlag("to", flags.to) ?? first + usualLength - 1;
  if (first < 1 || first > length) throw new UsageError(`--from must be from 1 to ${formatCount(length)}`);
  if (last < first) throw new UsageError("--to must not come before --from");
  if (flags.to === undefined && last < length) {
    note(`showing ${usualLength} of ${countOf(length, "reference")}; --from and --to choose others`);
  }
  return { from: first - 1, to: Math.min(last, length) };
}

export const explainCommand = defineCommand({
  name: "explain",
  operands: "STRING|TRACE",
  describe: "Show memory step by step, as in a textbook",
  options,
  examples: [
    ['explain "7 0 1 2 0 3 0 4" --policy lru --frames 3', "One table"],
    ['explain "1 2 3 4 1 2 5 1 2 3 4 5" --policy fifo --frames 3,4 --latex', "Belady's anomaly, for lecture notes"],
    ["explain gcc.trace.gz --policy enhanced-clock --frames 8 --from 5000 --to 5020", "A slice of a trace"],
  ],
  async run(operands, flags) {
    if (operands.length === 0) throw new UsageError('give a reference string such as "7 0 1 2", or a trace file');
    const { policies = ["fifo", "lru", "opt"], seed } = toSweepOptions(flags);
    const { choices, frames } = await checkOptions({ policies, seed, frames: flags.frames ?? "3" });
    const look = toLook(flags);
    const fromFile = namesATrace(operands);
    if (flags.out && fromFile) await protectInputs([flags.out], operands);
    const trace = fromFile ? await loadTrace(operands[0], toReadOptions(flags)) : traceFromText(operands.join(" "));
    const slice = sliceOf(trace, flags, fromFile ? SHOWN_OF_A_FILE : trace.ids.length);
    const explained = explainChoices(trace, choices, frames?.(trace.pages) ?? [], slice);
    for (const failure of explained.failures) {
      reportFailure(failure);
    }
    const tables = flags.plain ? explained.tables.map(withoutState) : explained.tables;
    if (tables.length === 0) return;
    if (flags.out === undefined) {
      const notation = (["markdown", "latex", "json"] as const).find((name) => flags[name]) ?? "terminal";
      return print(
        formatSteps(
          tables,
          notation,
          flags.wrap ?? (notation === "terminal" ? process.stdout.columns || undefined : undefined),
        ),
      );
    }
    const notation = NOTATIONS_BY_EXTENSION[extname(flags.out).toLowerCase()];
    if (formatOfFile(flags.out)) await writeFigureFile(flags.out, stepsFigure(tables, look), { onNote: note });
    else if (notation) await writeAtomically(flags.out, `${formatSteps(tables, notation, flags.wrap)}\n`);
    else
      throw new UsageError(`--out must end in ${Object.keys(NOTATIONS_BY_EXTENSION).join(", ")}, .svg, .png or .pdf`);
    note(`Wrote ${flags.out}`);
  },
});
