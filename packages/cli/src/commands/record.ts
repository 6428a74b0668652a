import { statSync } from "node:fs";
import {
  choice,
  countOf,
  formatBytes,
  formatCount,
  InputError,
  list,
  printable,
  text,
  toggle,
  UsageError,
} from "@faultcurve/core";
import { FILTER_OPTIONS, loadRecorder, PAGE_SIZE, protectInputs } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { note } from "../terminal.ts";
import { checkWritable, WRITING_OPTIONS } from "../writing.ts";

/** The command's own trace takes the name given. A child's adds its program, and a number if that ran before. */
function namer(output: string): (program: string) => string {
  const used = new Set<string>();
  return (program) => {
    const withProgram = (suffix: string): string => `${output.slice(0, -".fct".length)}.${program}${suffix}.fct`;
    let name = used.size === 0 ? output : withProgram("");
    for (let count = 2; used.has(name); count++) name = withProgram(`-${count}`);
    used.add(name);
    return name;
  };
}

const OUTPUT = {
  out: WRITING_OPTIONS.out.with({ about: "The command's trace; a child's goes to FILE.PROGRAM.fct" }),
  allocations: toggle("Save each malloc, realloc and free too, for `allocate`"),
};
const FILTERS = { pageSize: PAGE_SIZE, ...FILTER_OPTIONS };
const STOPPING = { stopAtLimit: toggle("End the command once a trace reaches --limit") };
const VALGRIND = {
  tool: choice("The valgrind tool to record with", ["faultcurve", "lackey"]).with({
    usual: "faultcurve, or the far slower lackey if ours does not compile",
  }),
  valgrind: list(text("An option for valgrind, as in --valgrind=--max-threads=2000"), { commasWithin: true }),
};

export const recordCommand = defineCommand({
  name: "record",
  operands: "-o FILE.fct -- COMMAND...",
  describe: "Trace a program and its children with valgrind",
  groups: { Output: OUTPUT, Filters: { ...FILTERS, ...STOPPING }, Valgrind: VALGRIND },
  examples: [
    ["record -o gcc.fct -- gcc -O2 -c a.c", "Writes gcc.fct, gcc.cc1.fct (the compiler proper) and gcc.as.fct"],
    [
      "record -o sort.fct --skip 1M --limit 5M --stop-at-limit -- sort big.txt",
      "A slice, without waiting for the rest",
    ],
  ],
  async run(call) {
    const { operands, rest: command } = call;
    const { tool, valgrind: valgrindOptions = [] } = call.read(VALGRIND);
    const { out, allocations, stopAtLimit = false, ...reading } = call.read({ ...OUTPUT, ...FILTERS, ...STOPPING });
    if (command.length === 0 || operands.length > 0) {
      throw new UsageError("put the command after --, as in `record -o ls.fct -- ls -l`");
    }
    if (out === undefined || !/\.fct$/i.test(out)) throw new UsageError("give -o with a name that ends in .fct");
    if (stopAtLimit && reading.limit === undefined) throw new UsageError("--stop-at-limit needs --limit");
    if (allocations && tool === "lackey") throw new UsageError("lackey sees no allocations; leave out --tool");

    await protectInputs([out], command);
    await checkWritable(out);

    const written: { name: string; references: number }[] = [];
    let lostOne = false;
    const status = await (await loadRecorder()).recordPrograms(command, {
      reading,
      stopAtLimit,
      tool,
      allocations,
      valgrindOptions,
      inputs: command,
      nameFor: namer(out),
      onTrace({ path, references, pages, pageSize }) {
        const size = `${countOf(references, "reference")}, ${countOf(pages, "page")} of ${formatBytes(pageSize)}`;
        note(printable(`Wrote ${path}: ${size}, in ${formatBytes(statSync(path).size)}`));
        written.push({ name: path, references });
      },
      onNote: (message) => note(printable(message)),
      onFailure(message) {
        note(printable(`faultcurve: ${message}`));
        lostOne = true;
      },
    });
    if (status !== 0) note(`${command[0]} ended with status ${status}`);
    if (written.length === 0) throw new InputError("nothing was recorded");
    const [longest] = written.toSorted((a, b) => b.references - a.references);
    if (written.length > 1) {
      note(
        `The longest of ${written.length} traces is ${longest.name}, with ${formatCount(longest.references)} references`,
      );
    }
    process.exitCode = status || Number(lostOne);
  },
});
