import { formatCount, InputError, parseSize, quote, UsageError } from "@faultcurve/core";
import { type Choice, isVariable, parseFrames } from "@faultcurve/engine";
import { checkTimes, type TimeOptions, type Times } from "@faultcurve/system";
import type { Trace } from "@faultcurve/trace";
import { checkOptions, type SweepOptions, type SweepSettings } from "../settings.ts";

const DEFAULT_POLICY = "lru";
const DEFAULT_DEVICE = "ssd";
/** Each run is a whole replay, and its results are held until the end. */
const MAX_RUNS = 100_000;

/** One setting of a model: a flag of its command, and a key in an experiment file. */
export interface Field {
  describe: string;
  boolean?: true;
}

export type Fields = Readonly<Record<string, Field>>;

/** A list stands for its items with commas between. */
export type Value = string | number | readonly (string | number)[];
export type Values<F extends Fields> = { [Key in keyof F]?: F[Key] extends { boolean: true } ? boolean : Value };

/** What every model takes besides its own fields. */
export interface ModelOptions extends TimeOptions, Pick<SweepOptions, "seed" | "folder" | "workers" | "onProgress"> {
  /** Policies of fixed memory. Default: lru. */
  policies?: readonly string[];
}

export const SOFT_FAULT_TIME = { describe: "A fault that needs no read [default: ten accesses]" };

export interface Basics extends Omit<SweepSettings, "choices"> {
  choices: Choice[];
  times: Times;
}

export async function checkBasics(
  options: ModelOptions & Pick<SweepOptions, "warmup">,
  frames?: Value,
): Promise<Basics> {
  const { policies = [DEFAULT_POLICY], seed, folder, workers, warmup } = options;
  const settings = await checkOptions({ policies, seed, folder, workers, warmup, frames: frames?.toString() });
  const choices = settings.choices.map((choice) => {
    if (!isVariable(choice)) return choice;
    const hint = "`system --allocation` has working-set and pff control";
    throw new UsageError(`--policy must name policies of fixed memory, and ${choice.label} is not one; ${hint}`);
  });
  return { ...settings, choices, times: checkTimes(options, DEFAULT_DEVICE) };
}

export function requireWhole(trace: Trace): void {
  if (trace.sample) throw new InputError(`${trace.name}: is a sample of the pages, and this model needs them all`);
}

export function itemsOf(value: Value): string[] {
  return String(value)
    .split(",")
    .map((item) => item.trim());
}

/** A count, which may end in K, M or G. */
export function countIn(flag: string, value: Value, least: number, most: number): number {
  const count = parseSize(String(value));
  if (count !== undefined && count >= least && count <= most) return count;
  throw new UsageError(
    `${flag} takes a whole number from ${least} to ${formatCount(most)}, not ${quote(String(value))}`,
  );
}

/** Counts in the forms of `--frames`, except those that need a trace. */
export function countsIn(flag: string, value: Value, most: number): number[] {
  const text = String(value);
  const counts = /%|all/i.test(text) ? undefined : parseFrames(text, flag)(0);
  if (counts && counts[counts.length - 1] <= most) return [...counts];
  const forms = "such as 4, 4,8,16 or 1..16";
  throw new UsageError(`${flag} takes whole numbers up to ${formatCount(most)}, ${forms}, not ${quote(text)}`);
}

export function requireFewRuns(runs: number): void {
  if (runs > MAX_RUNS) throw new UsageError(`that makes over ${formatCount(MAX_RUNS)} runs; ask for fewer sizes`);
}

export function numberIn(flag: string, value: Value, least: number, most: number): number {
  const number = String(value).trim() === "" ? Number.NaN : Number(String(value));
  if (number >= least && number <= most) return number;
  throw new UsageError(`${flag} takes a number from ${least} to ${most}, not ${quote(String(value))}`);
}

/** A count of frames, or a percentage of the memory. */
export interface Portion {
  amount: number;
  percent: boolean;
}

export function parsePortion(flag: string, value: Value): Portion {
  const text = String(value).trim();
  const percent = /^\d*\.?\d+%$/.test(text);
  const amount = percent ? Number.parseFloat(text) : /b$/i.test(text) ? undefined : parseSize(text);
  if (amount !== undefined && !(percent && amount >= 100)) return { amount, percent };
  throw new UsageError(`${flag} takes a number of frames or a share under 100%, such as 16 or 10%, not ${quote(text)}`);
}

export function formatPortion({ amount, percent }: Portion): string {
  return percent ? `${amount}%` : `${amount}`;
}

/** Rounded down. */
export function framesOf({ amount, percent }: Portion, frames: number): number {
  return percent ? Math.floor((amount * frames) / 100 + 1e-7) : amount;
}
