import {
  count,
  countOf,
  dictionary,
  formatBytes,
  formatCount,
  formatPercent,
  groupBy,
  list,
  optionError,
  parseNumber,
  real,
  refuse,
  text,
  UsageError,
  type Values,
} from "@faultcurve/core";
import type { Cell, Sheet } from "@faultcurve/report";
import { PAGE_SIZE } from "@faultcurve/trace";

const counts = (about: string) => list(count(about));

export interface Tolerance {
  amount: number;
  relative: boolean;
}

function parseTolerance(typed: string): Tolerance {
  const amount = parseNumber(typed) ?? -1;
  return amount >= 0 ? { amount, relative: typed.includes("%") } : refuse("a number from 0, such as 0.05 or 2%", typed);
}

export const EXPECTATION_OPTIONS = {
  results: text("The name of a model's files, such as tlb").or("curves"),
  policy: text("As in the policy column").with({ usual: "every policy" }),
  trace: text("A trace's name").with({ usual: "every trace" }),
  pageSize: PAGE_SIZE.with({ usual: "every page size" }),
  seed: count("Of a policy that draws random numbers").with({ usual: "every seed" }),
  where: dictionary("Other columns, and the values that they have in the rows to check", text("A value")),
  frames: list(count("The sizes at which counts are given", 1)).with({ usual: "each row in turn" }),
  faults: counts("One count for each size"),
  writeBacks: counts("One count for each size"),
  columns: dictionary("Other columns, with one count for each size", counts("Counts")),
  hitPercent: list(real("One hit ratio in per cent for each size, as papers print it", 0, 100)),
  tolerance: text<number | string>("How far each value may be off: in its own unit, or as a share of it such as 2%")
    .map(parseTolerance)
    .with({ usual: "0" }),
  anomalies: count("The number of steps at which faults rise"),
};

/** Counts that a model's rows must have. `place` is the file and line. */
export type Expectation = Values<typeof EXPECTATION_OPTIONS> & { place: string };

type Row = Record<string, Cell>;

const NOUNS: Record<string, string> = { faults: "fault", write_backs: "write-back" };

/** No file has this column; it follows from two that do. */
const HITS = "per cent hits";
/** A difference that equals the tolerance in decimal may exceed it in binary. */
const ROUNDING = 1e-9;

function countsOf({
  faults,
  writeBacks,
  hitPercent,
  columns,
}: Values<typeof EXPECTATION_OPTIONS>): [string, number[]][] {
  const listed = Object.entries({ faults, write_backs: writeBacks, [HITS]: hitPercent });
  return [...listed, ...Object.entries(columns ?? {})].flatMap(([name, values]) => (values ? [[name, values]] : []));
}

export function checkExpectation(given: Values<typeof EXPECTATION_OPTIONS>): Values<typeof EXPECTATION_OPTIONS> {
  const { frames, faults, writeBacks, hitPercent, columns, anomalies } = given;
  if (countsOf(given).length === 0 && (anomalies === undefined || frames)) {
    throw new UsageError("give frames with faults, writeBacks, hitPercent or columns, or give anomalies");
  }
  for (const [key, listed] of Object.entries({ faults, writeBacks, hitPercent, ...columns })) {
    if (listed && frames && listed.length !== frames.length)
      throw optionError(key, `has ${countOf(listed.length, "count")}, but frames has ${frames.length}`);
  }
  return given;
}

function fittingRows({ trace, pageSize, policy, seed, where }: Expectation, { columns, rows }: Sheet): Row[] {
  const wanted = Object.entries({ trace, page_size: pageSize, policy, seed, ...where }).filter(
    ([, value]) => value !== undefined,
  );
  const fitting: Row[] = [];
  for (const cells of rows()) {
    if (!wanted.every(([name, value]) => `${cells[columns.indexOf(name)]}` === `${value}`)) continue;
    const row: Row = Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
    if (row.faults !== undefined && row.references) row[HITS] = 100 * (1 - Number(row.faults) / Number(row.references));
    fitting.push(row);
  }
  return fitting;
}

/** Each curve is held to the counts on its own. */
function curveOf({ policy, seed, trace, page_size }: Row): string {
  const parts = [
    policy,
    seed !== undefined && `with seed ${seed}`,
    trace && `on ${trace}`,
    page_size && `at ${formatBytes(Number(page_size))}`,
  ];
  return parts.filter(Boolean).join(" ");
}

function difference(actual: Cell, wanted: number, noun: string, where = "", tolerance?: Tolerance): string | undefined {
  if (typeof actual !== "number") return `has no count of ${noun}`;
  const { amount = 0, relative = false } = tolerance ?? {};
  if (Math.abs(actual - wanted) <= amount * (relative ? wanted : 1) + ROUNDING) return undefined;
  const shown = noun === HITS ? Number(actual.toFixed(4)) : actual;
  const found = Object.hasOwn(NOUNS, noun) ? countOf(shown, NOUNS[noun]) : `${formatCount(shown)} ${noun}`;
  const margin = amount > 0 ? ` ± ${relative ? formatPercent(amount, 3) : formatCount(amount)}` : "";
  return `has ${found}${where}, not the expected ${formatCount(wanted)}${margin}`;
}

/** For each count, what is wrong with it, or undefined. */
function differences(expected: Expectation, rows: readonly Row[]): (string | undefined)[] {
  const { frames, anomalies, tolerance } = expected;
  const found = countsOf(expected).flatMap(([column, wanted]) => {
    if (!frames && wanted.length !== rows.length) return `has ${countOf(rows.length, "row")}, not ${wanted.length}`;
    return wanted.flatMap((count, at) => {
      const where = frames ? ` in ${countOf(frames[at], "frame")}` : "";
      const matches = frames ? rows.filter((row) => row.frames === frames[at]) : [rows[at]];
      return matches.length === 0
        ? `was not run${where}`
        : matches.map((row) => difference(row[column], count, column, where, tolerance));
    });
  });
  // An estimate that rises is no anomaly, and nor is a point with no fixed size.
  const rises = rows.filter(
    (row, at) => (row.sample_rate ?? row.parameter) === undefined && Number(row.faults) > Number(rows[at - 1]?.faults),
  );
  return anomalies === undefined ? found : [...found, difference(rises.length, anomalies, "rising steps")];
}

/** One line for each count that is not met, and undefined for each that is. */
export function verdictsOn(expected: Expectation, sheet: Sheet): (string | undefined)[] {
  const curves = groupBy(fittingRows(expected, sheet), curveOf);
  if (curves.size === 0) return [`${expected.place}: there are no such rows to check`];
  return [...curves].flatMap(([curve, rows]) =>
    differences(expected, rows).map((fault) => fault && `${expected.place}: ${curve} ${fault}`),
  );
}
