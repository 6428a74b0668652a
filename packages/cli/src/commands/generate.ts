import { flagOf, helpOf, UsageError } from "@faultcurve/core";
import { checkWorkload, generateTrace, WORKLOAD_OPTIONS, WORKLOADS, WRITE } from "@faultcurve/trace";
import type { Options } from "yargs";
import { defineCommand } from "../command.ts";
import { flagName } from "../options/models.ts";
import { announce, filterOptions, toReadOptions } from "../options/reading.ts";
import { traceSaver, writingOptions } from "../options/writing.ts";

const KINDS = WORKLOADS.map(({ name }) => name);
const PARAMETERS = [...new Set(WORKLOADS.flatMap(({ parameters }) => Object.keys(parameters)))];

function parameterOption(name: string): Options {
  return { group: "Workload:", type: "string", describe: helpOf(WORKLOAD_OPTIONS[name]) };
}

export const generateCommand = defineCommand({
  name: "generate",
  operands: KINDS.join("|"),
  describe: "Make a seeded workload, such as a loop, Zipf or phases",
  options: {
    ...writingOptions,
    ...Object.fromEntries(PARAMETERS.map((name) => [flagName(name), parameterOption(name)])),
    seed: { group: "Workload:", type: "string", describe: "The same seed gives the same trace [default: 1]" },
    "page-size": { ...filterOptions["page-size"], group: "Workload:", describe: "For a matrix [default: 4K]" },
  },
  examples: [
    ["generate zipf --pages 10K --references 1M --exponent 0.9 -o zipf.fct", "Skewed popularity"],
    ["generate loop --pages 100 | faultcurve sweep -", "LRU's worst case, through a pipe"],
    ["generate matrix-columns --rows 128 --columns 128 --page-size 512 -o columns.fct", "A matrix in the wrong order"],
  ],
  async run([kind, ...extra], flags) {
    if (kind === undefined || extra.length > 0) throw new UsageError(`give one workload: ${KINDS.join(", ")}`);
    const given: Record<string, unknown> = flags;
    const own = WORKLOADS.find(({ name }) => name === kind)?.parameters;
    const stray = PARAMETERS.find((name) => own && !(name in own) && given[flagName(name)] !== undefined);
    if (own && stray) {
      throw new UsageError(
        `${kind} has no ${flagOf(stray)}; it takes ${Object.keys(own)
          .map((key) => flagOf(key))
          .join(", ")}`,
      );
    }
    const values = Object.fromEntries(PARAMETERS.map((name) => [name, given[flagName(name)]]));
    const spec = checkWorkload({ ...values, kind, seed: flags.seed });
    const { out = "-", to } = flags;
    const save = out === "-" && to === undefined ? undefined : await traceSaver(out, to);
    const trace = generateTrace(spec, toReadOptions({ "page-size": flags["page-size"] }));
    announce(trace);
    // Plain page numbers are the easiest to read, but have no writes.
    await (save ?? (await traceSaver(out, trace.flags.includes(WRITE) ? "classic" : "pages")))(trace);
  },
});
