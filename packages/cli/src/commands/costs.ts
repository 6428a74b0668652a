import { InputError, UsageError } from "@faultcurve/core";
import type { Named } from "@faultcurve/report";
import { COST_MODELS, type CostModel, costModelNamed, measureCosts, planCosts, presentCosts } from "@faultcurve/runner";
import { describeTimes } from "@faultcurve/system";
import type { Options } from "yargs";
import { defineCommand } from "../command.ts";
import { timeOptions } from "../options/costs.ts";
import { deliver, fieldOptions, fieldValues, flagName, modelOptions, toModelOptions } from "../options/models.ts";
import { loadTrace, nameTraces, readingOptions, toReadOptions } from "../options/reading.ts";
import { commandOf } from "../options/running.ts";
import { countFlag, sweepingOptions } from "../options/sweeping.ts";
import { clearProgress, note, reportFailure, showProgress } from "../terminal.ts";

const NAMES = COST_MODELS.map(({ name }) => name);
const KEYS = [...new Set(COST_MODELS.flatMap(({ fields }) => Object.keys(fields)))];

function modelsWith(key: string): CostModel[] {
  return COST_MODELS.filter(({ fields }) => key in fields);
}

/** A flag stands once, under the models that take it, with each meaning that it has. */
function optionOf(key: string): Record<string, Options> {
  const models = modelsWith(key);
  const namesOf = (some: CostModel[]): string => some.map(({ name }) => name).join(", ");
  const meanings = [...new Set(models.map(({ fields }) => fields[key].describe))];
  const labelled = meanings.map((meaning) => {
    return `${namesOf(models.filter(({ fields }) => fields[key].describe === meaning))}: ${meaning}`;
  });
  const describe = (meanings.length > 1 ? labelled : meanings).join("\n");
  return fieldOptions({ [key]: { ...models[0].fields[key], describe } }, `${namesOf(models)}:`);
}

function refuseOthersFlags(model: CostModel, flags: Record<string, unknown>): void {
  const stray = KEYS.find((key) => !(key in model.fields) && flags[flagName(key)] !== undefined);
  if (stray) {
    const takers = modelsWith(stray).map(({ name }) => name);
    throw new UsageError(`--${flagName(stray)} applies to ${takers.join(" and ")}, not to ${model.name}`);
  }
  const time = model.untimed && Object.keys(timeOptions).find((flag) => flags[flag] !== undefined);
  if (time) throw new UsageError(`--${time} does not apply to ${model.name}, which only counts`);
}

const options = {
  ...(Object.assign({}, ...KEYS.map(optionOf)) as object),
  warmup: sweepingOptions.warmup,
  ...modelOptions,
  ...readingOptions,
};

export const costsCommand = defineCommand({
  name: "costs",
  operands: `${NAMES.join("|")} TRACE...`,
  describe: "Model a TLB, page sizes, page buffering or a compressed pool",
  options,
  examples: [
    ["costs tlb gcc.trace.gz --ways 1,4,full", "TLB misses by size and associativity, and the page table's memory"],
    ["costs page-size gcc.trace.gz --memory 2M", "Faults, I/O, TLB misses, tables and fragmentation by page size"],
    ["costs buffering gcc.trace.gz --low 5% --high 10% --policy fifo", "A free pool, with soft and hard faults apart"],
    ["costs compression gcc.trace.gz --ratio 2.5 --device nvme", "Where a compressed pool beats plain paging"],
  ],
  async run(operands, flags, rest) {
    const [typed, ...paths] = [...operands, ...rest];
    if (typed === undefined) throw new UsageError(`give a model (${NAMES.join(", ")}) and a trace`);
    const model = costModelNamed(typed);
    refuseOthersFlags(model, flags);
    const files = nameTraces(paths);
    const general = { ...toModelOptions(flags), warmup: countFlag("warmup", flags.warmup) };
    const plan = await planCosts(model, { ...fieldValues(model.fields, flags) }, general);
    const reading = { pageSize: model.readAt?.(plan.settings), ...toReadOptions(flags) };

    let rows: Named<object>[] = [];
    for (const { path, name } of files) {
      try {
        const trace = await loadTrace(path, { ...reading, name });
        const results = await measureCosts(plan, trace, (share) => showProgress(name, share));
        rows = rows.concat(results.rows);
        for (const { policy, message } of results.failures) reportFailure(`${policy} failed on ${name}: ${message}`);
      } catch (error) {
        // One bad trace does not lose the others.
        if (!(error instanceof InputError)) throw error;
        reportFailure(error.message);
      }
    }
    clearProgress();
    if (rows.length === 0) return;
    if (!model.untimed) note(`Times: ${describeTimes(plan.times)}`);
    const command = commandOf(["costs", model.name, ...paths], options, flags);
    await deliver({ name: model.name, command }, presentCosts(model, rows), files, flags);
  },
});
