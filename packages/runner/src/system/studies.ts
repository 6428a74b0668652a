import { InputError, UsageError } from "@faultcurve/core";
import {
  checkFigure,
  LOOK_FIELDS,
  type Look,
  type ModelOutput,
  modelFigures,
  type Named,
  presentRuns,
  type SystemRun,
  writeModelTables,
} from "@faultcurve/report";
import { DEVICES, type TimeOptions } from "@faultcurve/system";
import { z } from "zod";
import { listOf, mappingOf, optional, text } from "../experiment/fields.ts";
import { pathsOf, type TraceInput } from "../experiment/sources.ts";
import { defineStudy, type Study, type StudyContext, type Unit, type Written } from "../experiment/study.ts";
import { identityOf } from "../portable.ts";
import { REFERENCE_COST } from "./batches.ts";
import type { CostModel } from "./cost-model.ts";
import { type CostPlan, measureEach, nameRows, planCosts, presentCosts } from "./costs.ts";
import type { Fields, ModelOptions } from "./fields.ts";
import { COST_MODELS } from "./models/index.ts";
import { labelOf, nameRuns, type Point, simulateEach } from "./system.ts";
import { planSystem, SYSTEM_FIELDS } from "./system-options.ts";

/** Stands in for the points of a model of costs, which are known only once the trace is read. */
const USUAL_POINTS = 30;

/** Its result names no trace or policy, since others may share it in the store. */
interface NamingUnit<Result, Row> extends Unit<Result> {
  named(result: Result): Row[];
}

const TIMES = optional({
  device: [z.enum(Object.keys(DEVICES)), "Default: that of costs, or ssd"],
  accessTime: [text, "Default: that of costs"],
  faultTime: [text, "Default: that of costs, or the device's"],
  writeTime: [text, "Default: that of costs, or the device's"],
});

type Names = z.ZodOptional<z.ZodType<string[]>>;

function shapeOf({ fields, untimed }: Pick<CostModel, "fields" | "untimed">): {
  traces: Names;
  policies: Names;
  look: z.ZodOptional<z.ZodType<object>>;
} {
  const own = Object.entries(fields).map(([key, { boolean, describe }]) => [
    key,
    (boolean ? z.boolean() : listOf(text)).optional().describe(describe),
  ]);
  return {
    ...(Object.fromEntries(own) as object),
    ...(untimed ? {} : TIMES),
    traces: listOf(text).optional().describe("Names of the experiment's traces. Default: all of them"),
    policies: listOf(text).optional().describe("Policies of fixed memory. Default: lru"),
    look: mappingOf(LOOK_FIELDS).optional().describe("The size, formats and labels of its figures"),
  };
}

/** A device of the study's own replaces the experiment's, with the times that were given for that one. */
function optionsOf(spec: TimeOptions & { policies?: string[] }, { costs, folder, seeds }: StudyContext): ModelOptions {
  const inherited = spec.device === undefined ? costs : { accessTime: costs.accessTime };
  const { device, accessTime, faultTime, writeTime }: TimeOptions = { ...inherited, ...spec };
  const policies = spec.policies?.flatMap((list) => list.split(","));
  return { device, accessTime, faultTime, writeTime, folder, seed: seeds[0], policies };
}

/** The checks speak of flags. This speaks of keys, and points at the line of the first one named. */
async function inTermsOfKeys<T>(fields: Fields, context: StudyContext, check: () => Promise<T>): Promise<T> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const keyOf = (flag: string): string =>
      flag === "--policy" ? "policies" : flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const flags = /--[a-z][a-z-]*/g;
    const key = error.message
      .match(flags)
      ?.map(keyOf)
      .find((named) => named in fields || named in TIMES || named === "policies");
    const reworded = new UsageError(error.message.replace(flags, (flag, at) => (at === 0 && key ? flag : keyOf(flag))));
    if (key === undefined) throw reworded;
    return context.at(key, () => {
      throw reworded;
    });
  }
}

/** The result of the only batch. */
function onlyOf<Result>([outcome]: readonly (Result | InputError)[]): Result {
  if (outcome instanceof InputError) throw outcome;
  return outcome;
}

function lookOf({ look }: { look?: object }, context: StudyContext): Look {
  return context.at("look", () => checkFigure(look));
}

async function writeOutput(
  folder: string,
  name: string,
  output: ModelOutput,
  look: Look,
  { traces }: StudyContext,
): Promise<Written> {
  const inputs = pathsOf(traces.map(({ source }) => source));
  const files = await writeModelTables(folder, name, output, inputs);
  return { files, figures: modelFigures(name, output, look), summary: output.summary };
}

/** A model that varies the page size itself takes each trace once, in its smallest pages. */
function inputsFor({ model, settings }: CostPlan, inputs: readonly TraceInput[]): TraceInput[] {
  if (!model.readAt) return [...new Set(inputs)];
  const wanted = model.readAt(settings);
  return [...new Set(inputs.map(({ source }) => source))].map((source) => {
    const sizes = wanted === undefined ? source.pageSizes : [...source.pageSizes, wanted];
    const pageSize = sizes.length > 0 ? Math.min(...sizes) : undefined;
    const listed = pageSize === undefined || source.pageSizes.includes(pageSize);
    return { name: source.name, pageSize, source: listed ? source : { ...source, pageSizes: [] } };
  });
}

function costStudy(model: CostModel): Study {
  return defineStudy({
    key: model.key,
    about: model.about,
    shape: shapeOf(model),
    async units(spec, context) {
      const { traces, policies, look, ...values } = spec;
      lookOf(spec, context);
      const options = { ...optionsOf(spec, context), warmup: context.warmup };
      const plan = await inTermsOfKeys(model.fields, context, () => planCosts(model, values, options));
      const inputs = context.at("traces", () => context.select(traces));
      return inputsFor(plan, inputs).flatMap((input) =>
        plan.choices.map(
          (choice): NamingUnit<object[], Named<object>> => ({
            label: `${choice.label} on ${input.name}`,
            traces: [input],
            identity: [values, plan.settings, identityOf(choice), plan.warmup, plan.times],
            cost: ([{ references }]) => USUAL_POINTS * references * REFERENCE_COST,
            run: async ([trace], workers) => onlyOf(await measureEach({ ...plan, choices: [choice], workers }, trace)),
            named: (rows) => nameRows(rows, input.name, choice),
          }),
        ),
      );
    },
    write(folder, name, spec, finished, context) {
      const rows = finished.flatMap(({ unit, result }) => unit.named(result));
      return writeOutput(folder, name, presentCosts(model, rows), lookOf(spec, context), context);
    },
  });
}

function selectAtOnePageSize(context: StudyContext, names: readonly string[] | undefined): TraceInput[] {
  const inputs = context.select(names);
  const several = inputs.find(({ source }) => source.pageSizes.length > 1);
  if (several) throw new UsageError(`a system has one page size, and ${several.name} has several`);
  return inputs;
}

const systemStudy = defineStudy({
  key: "system",
  about: "Several processes that share memory, a CPU and a paging device",
  shape: shapeOf({ fields: SYSTEM_FIELDS }),
  async units(spec, context) {
    const { traces, policies, look, ...values } = spec;
    lookOf(spec, context);
    const inputs = context.at("traces", () => selectAtOnePageSize(context, traces));
    const names = inputs.map(({ name }) => name);
    const options = { ...optionsOf(spec, context), ...values };
    const plan = await inTermsOfKeys(SYSTEM_FIELDS, context, () => planSystem(options, inputs.length));
    const { allocations, frames, workers, notes, ...shared } = plan;
    for (const line of notes) context.note(line.replace("--policy", "policies"));
    // Two names with the same content are two programs, which share no code.
    const copies = names.map((name) => names.indexOf(name));
    return allocations.map(
      (allocation): NamingUnit<Point[], SystemRun> => ({
        label: labelOf(allocation),
        traces: inputs,
        identity: [
          "choice" in allocation ? { ...allocation, choice: identityOf(allocation.choice) } : allocation,
          "frames" in values && values.frames,
          shared,
          copies,
        ],
        cost(sizes) {
          const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count);
          const meanLength = sum(sizes.map(({ references }) => references)) / sizes.length;
          const memories = frames(sum(sizes.map(({ pages }) => pages))).length;
          return memories * sum(plan.processCounts) * meanLength * REFERENCE_COST;
        },
        run: async (loaded, workers) =>
          onlyOf(await simulateEach(loaded, { ...plan, allocations: [allocation], workers })),
        named: (points) => nameRuns(points, names, plan, allocation),
      }),
    );
  },
  write(folder, name, spec, finished, context) {
    const runs = finished.flatMap(({ unit, result }) => unit.named(result));
    return writeOutput(folder, name, presentRuns(runs), lookOf(spec, context), context);
  },
});

export const STUDIES: readonly Study[] = [...COST_MODELS.map(costStudy), systemStudy];
