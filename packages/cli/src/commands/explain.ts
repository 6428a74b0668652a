import { existsSync } from "node:fs";
import { extname } from "node:path";
import { count, countOf, formatCount, text, toggle, UsageError, type Values } from "@faultcurve/core";
import { explainChoices, type Slice, sizeList, withoutState } from "@faultcurve/engine";
import { choosePolicies, framesAsked, POLICY_LIST, SEED } from "@faultcurve/models";
import {
  formatOfFile,
  formatSteps,
  LOOK_OPTIONS,
  type StepNotation,
  stepsFigure,
  writeFigure,
} from "@faultcurve/report";
import { protectInputs, type Trace, writeAtomically } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { lookOf } from "../figure-flags.ts";
import { loadTrace, READING_FLAGS, typedTrace } from "../reading.ts";
import { note, print, reportFailure } from "../terminal.ts";

const SHOWN_OF_A_FILE = 100;
const NOTATIONS_BY_EXTENSION: Record<string, StepNotation> = {
  ".txt": "terminal",
  ".md": "markdown",
  ".tex": "latex",
  ".json": "json",
};

const SIMULATION = {
  policies: POLICY_LIST.or("fifo,lru,opt"),
  frames: sizeList("Sizes, such as 3 or 3,4").or(3),
  seed: SEED,
};
const OUTPUT = {
  from: count("The first reference to show; those before run unseen", 1).or(1),
  to: count("The last to show").with({ usual: `of a file, ${SHOWN_OF_A_FILE} in all` }),
  plain: toggle("Leave out the policy's state and hand"),
  wrap: count("The width in characters at which to wrap"),
  markdown: toggle("Print Markdown"),
  latex: toggle("Print LaTeX, for booktabs"),
  json: toggle("Print JSON"),
  out: text("Write a file: .txt, .md, .tex, .json, or a figure as .svg, .png or .pdf"),
};
const { preset, width, title, labels } = LOOK_OPTIONS;

/** A missing file must not pass for a string of one page. */
function namesATrace(operands: readonly string[]): boolean {
  return operands.length === 1 && (existsSync(operands[0]) || /^-$|^[^\s,]*[./\\][^\s,]*$/.test(operands[0]));
}

function sliceOf(trace: Trace, flags: Values<typeof OUTPUT>, usualLength: number): Slice {
  const { length } = trace.ids;
  const first = flags.from;
  const last = flags.to ?? first + usualLength - 1;
  if (first > length) throw new UsageError(`--from must be from 1 to ${formatCount(length)}`);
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
  groups: {
    Simulation: SIMULATION,
    Output: { ...OUTPUT, preset: preset.with({ usual: "slide" }), width, title, labels },
    Reading: READING_FLAGS,
  },
  conflicts: { markdown: ["latex", "json", "out"], latex: ["json", "out"], json: ["out"] },
  examples: [
    ['explain "7 0 1 2 0 3 0 4" --policy lru --frames 3', "One table"],
    ['explain "1 2 3 4 1 2 5 1 2 3 4 5" --policy fifo --frames 3,4 --latex', "Belady's anomaly, for lecture notes"],
    ["explain gcc.trace.gz --policy enhanced-clock --frames 8 --from 5000 --to 5020", "A slice of a trace"],
  ],
  async run(call) {
    const { operands } = call;
    if (operands.length === 0) throw new UsageError('give a reference string such as "7 0 1 2", or a trace file');
    const { policies, frames, seed } = call.read(SIMULATION);
    const flags = call.read(OUTPUT);
    const choices = await choosePolicies(policies, seed);
    const look = lookOf(call);
    const fromFile = namesATrace(operands);
    if (flags.out && fromFile) await protectInputs([flags.out], operands);
    const trace = fromFile ? await loadTrace(operands[0], call) : typedTrace(operands.join(" "), call);
    const slice = sliceOf(trace, flags, fromFile ? SHOWN_OF_A_FILE : trace.ids.length);
    const explained = explainChoices(trace, choices, framesAsked(frames, trace.pages), slice);
    for (const failure of explained.failures) reportFailure(failure);
    const tables = flags.plain ? explained.tables.map(withoutState) : explained.tables;
    if (tables.length === 0) return;
    if (flags.out === undefined) {
      const notation = (["markdown", "latex", "json"] as const).find((name) => flags[name]) ?? "terminal";
      return print(
        formatSteps(
          tables,
          notation,
          flags.wrap ?? (notation === "terminal" ? process.stdout.columns || undefined : undefined),
          look,
        ),
      );
    }
    const notation = NOTATIONS_BY_EXTENSION[extname(flags.out).toLowerCase()];
    if (formatOfFile(flags.out)) await writeFigure(flags.out, stepsFigure(tables, look), { onNote: note });
    else if (notation) await writeAtomically(flags.out, `${formatSteps(tables, notation, flags.wrap, look)}\n`);
    else
      throw new UsageError(`--out must end in ${Object.keys(NOTATIONS_BY_EXTENSION).join(", ")}, .svg, .png or .pdf`);
    note(`Wrote ${flags.out}`);
  },
});
