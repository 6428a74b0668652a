import { TraceBuilder } from "../builder.ts";
import { requireRoom } from "../collector.ts";
import { quote, UsageError, unknownName } from "../errors.ts";
import { MAX_PAGES } from "../limits.ts";
import { checkReadOptions, type ReadOptions } from "../options.ts";
import { Random } from "../random.ts";
import { READ, type Trace, WRITE } from "../trace.ts";
import { formatCount, wholeNumber } from "../units.ts";
import { hotCold } from "./hot-cold.ts";
import { matrixByColumns, matrixByRows } from "./matrix.ts";
import { phases } from "./phases.ts";
import { loop, scan, uniform } from "./simple.ts";
import type { Parameter, Workload } from "./workload.ts";
import { zipf } from "./zipf.ts";

export const WORKLOADS: readonly Workload[] = [
  loop,
  scan,
  uniform,
  zipf,
  hotCold,
  phases,
  matrixByRows,
  matrixByColumns,
];

/** Plain data, such as `{ kind: "zipf", pages: "10K", exponent: 0.9, seed: 7 }`. What is left out has a default. */
export interface WorkloadSpec {
  kind: string;
  seed?: number | string;
  [parameter: string]: number | string | undefined;
}

/** A spec with every value present, as a number. */
type FullSpec = WorkloadSpec & { seed: number };

function parameterValue(given: unknown, what: string, { type }: Parameter): number {
  if (type === "count") return wholeNumber(given, what, 1);
  const value = typeof given === "string" && given.trim() !== "" ? Number(given) : given;
  if (typeof value === "number" && value >= 0 && value <= (type === "share" ? 1 : Number.MAX_VALUE)) return value;
  throw new UsageError(`${what} takes a number from 0${type === "share" ? " to 1" : ""}, not ${quote(String(given))}`);
}

function resolve(spec: unknown): { workload: Workload; seed: number; values: Record<string, number> } {
  const kinds = WORKLOADS.map(({ name }) => name);
  const { kind, seed = 1, ...given }: Record<string, unknown> = typeof spec === "object" ? { ...spec } : {};
  if (kind === undefined) throw new UsageError(`a workload needs a kind: ${kinds.join(", ")}`);
  const workload = WORKLOADS.find(({ name }) => name === kind);
  if (!workload) throw unknownName("workload", String(kind), kinds);
  const known = Object.keys(workload.parameters);
  for (const [name, value] of Object.entries(given)) {
    if (value !== undefined && !known.includes(name)) throw unknownName(`${kind} parameter`, name, [...known, "seed"]);
  }
  const values: Record<string, number> = {};
  for (const [name, parameter] of Object.entries(workload.parameters)) {
    values[name] = parameterValue(given[name] ?? parameter.default, `${kind}: ${name}`, parameter);
  }
  const objection =
    values.pages > MAX_PAGES ? `may have at most ${formatCount(MAX_PAGES)} pages` : workload.objection?.(values);
  if (objection) throw new UsageError(`${kind} ${objection}`);
  return { workload, seed: wholeNumber(seed, `${kind}: seed`), values };
}

/** Checks a spec from any source and fills in its defaults, in a fixed order. Throws a UsageError. */
export function checkWorkload(spec: unknown): FullSpec {
  const { workload, seed, values } = resolve(spec);
  return { kind: workload.name, ...values, seed };
}

/** The same spec always gives the same trace. `options` name, page, filter and sample it as they would a file. */
export function generateTrace(spec: WorkloadSpec, options: ReadOptions = {}): Trace {
  const { workload, seed, values } = resolve(spec);
  const builder = new TraceBuilder(checkReadOptions(options));
  const source = workload.start(values, new Random(seed));
  // A stream of its own, so that the share of writes does not change the pages.
  const writing = new Random(seed, 1);
  if (options.limit === undefined) requireRoom(source.length * builder.selection.rate, values.pages ?? 0);
  for (let time = 0; time < source.length && !builder.selection.full; time++) {
    const number = source.next(time);
    const flags = writing.fraction() < values.writes ? WRITE : READ;
    if (workload.addresses) builder.access((number / 2 ** 32) | 0, number | 0, values.elementSize, flags);
    else builder.page((number / 2 ** 32) | 0, number | 0, flags);
  }
  return { name: options.name ?? workload.name, format: "generated", ...builder.finish() };
}
