import { type Option, requireKnown, UsageError } from "@faultcurve/core";
import { checkWorkload, hasFlag, openWorkload, PAGE_SIZE, WORKLOAD_OPTIONS, WORKLOADS, WRITE } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { announce } from "../reading.ts";
import { showProgress } from "../terminal.ts";
import { traceSaver, WRITING_OPTIONS } from "../writing.ts";

const KINDS = WORKLOADS.map(({ name }) => name);
const PAGING = { pageSize: PAGE_SIZE.with({ about: "For a matrix" }) };

/** Its help names the workloads that take it, if they are few, and those that have another default. */
function scoped(key: string, option: Option): Option {
  const { about, fallback } = option.declared;
  const users = WORKLOADS.filter(({ parameters }) => key in parameters);
  const others = users
    .map(({ name, parameters }) => [name, parameters[key].declared.fallback])
    .filter(([, own]) => own !== fallback);
  const scope = users.length === 1 || users.length === 2 ? `${users.map(({ name }) => name).join(", ")}: ` : "";
  return option.with({ about: scope + about, usual: [fallback, ...others.map((pair) => pair.join(": "))].join("; ") });
}

const { kind: _, ...declared } = WORKLOAD_OPTIONS;
const PARAMETERS = Object.fromEntries(Object.entries(declared).map(([key, option]) => [key, scoped(key, option)]));

export const generateCommand = defineCommand({
  name: "generate",
  operands: KINDS.join("|"),
  describe: "Make a seeded workload, such as a loop, Zipf or phases",
  groups: { Output: WRITING_OPTIONS, Workload: { ...PARAMETERS, ...PAGING } },
  examples: [
    ["generate zipf --pages 10K --references 1M --exponent 0.9 -o zipf.fct", "Skewed popularity"],
    ["generate loop --pages 100 | faultcurve sweep -", "LRU's worst case, through a pipe"],
    ["generate matrix-columns --rows 128 --columns 128 --page-size 512 -o columns.fct", "A matrix in the wrong order"],
  ],
  async run(call) {
    const [kind, ...extra] = call.operands;
    if (kind === undefined || extra.length > 0) throw new UsageError(`give one workload: ${KINDS.join(", ")}`);
    requireKnown("workload", kind, KINDS);
    const spec = checkWorkload({ ...call.typed(PARAMETERS), kind });
    const { out = "-", to } = call.read(WRITING_OPTIONS);
    const save = out === "-" && to === undefined ? undefined : await traceSaver(out, to);
    const trace = openWorkload(spec, call.read(PAGING), {
      onProgress: (share) => showProgress(`making ${kind}`, share),
    });
    announce(trace);
    // Plain page numbers are the easiest to read, but have no writes.
    await (save ?? (await traceSaver(out, hasFlag(trace, WRITE) ? "classic" : "pages")))(trace);
  },
});
