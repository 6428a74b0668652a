import { formatCount, InputError, toggle, UsageError } from "@faultcurve/core";
import { FILTER_OPTIONS, loadRecorder, PAGE_SIZE, protectInputs } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { announce } from "../reading.ts";
import { note } from "../terminal.ts";
import { checkWritable, traceSaver, WRITING_OPTIONS } from "../writing.ts";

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

const OUTPUT = { out: WRITING_OPTIONS.out.with({ about: "The command's trace; a child's goes to FILE.PROGRAM.fct" }) };
const FILTERS = { pageSize: PAGE_SIZE, ...FILTER_OPTIONS };
const STOPPING = { stopAtLimit: toggle("End the command once a trace reaches --limit") };

export const recordCommand = defineCommand({
  name: "record",
  operands: "-o FILE.fct -- COMMAND...",
  describe: "Trace a program and its children with valgrind",
  groups: { Output: OUTPUT, Filters: { ...FILTERS, ...STOPPING } },
  examples: [
    ["record -o gcc.fct -- gcc -O2 -c a.c", "Writes gcc.fct, gcc.cc1.fct (the compiler proper) and gcc.as.fct"],
    [
      "record -o sort.fct --skip 1M --limit 5M --stop-at-limit -- sort big.txt",
      "A slice, without waiting for the rest",
    ],
  ],
  async run(call) {
    const { operands, rest: command } = call;
    const { out, stopAtLimit = false, ...reading } = call.read({ ...OUTPUT, ...FILTERS, ...STOPPING });
    if (command.length === 0 || operands.length > 0) {
      throw new UsageError("put the command after --, as in `record -o ls.fct -- ls -l`");
    }
    if (out === undefined || !/\.fct$/i.test(out)) throw new UsageError("give -o with a name that ends in .fct");
    if (stopAtLimit && reading.limit === undefined) throw new UsageError("--stop-at-limit needs --limit");

    await protectInputs([out], command);
    await checkWritable(out);

    const written: { name: string; references: number }[] = [];
    let lostOne = false;
    const status = await (await loadRecorder()).recordPrograms(command, {
      reading,
      stopAtLimit,
      nameFor: namer(out),
      async onTrace(trace) {
        announce(trace);
        await protectInputs([trace.name], command);
        await (await traceSaver(trace.name, "fct"))(trace);
        written.push({ name: trace.name, references: trace.ids.length });
      },
      onNoTrace(message, failed) {
        note(failed ? `faultcurve: ${message}` : message);
        lostOne ||= failed;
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
