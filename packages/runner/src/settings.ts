import { availableParallelism } from "node:os";
import { formatCount, UsageError } from "@faultcurve/core";
import {
  type AnyChoice,
  chooseBuiltIn,
  DEFAULT_SEED,
  type FrameSpec,
  isVariable,
  parseFrames,
} from "@faultcurve/engine";
import { chooseFromFile, namesAFile } from "./policy-file.ts";

export const DEFAULT_POLICIES = ["opt", "lru", "clock", "fifo"];
const MAX_SEED = 2 ** 31 - 1;
const MAX_SEEDS = 1000;

export interface SweepOptions {
  /** Such as `clock:load-bit=0`, `aging:bits=4/8` or `./mine.ts`. Default: opt, lru, clock and fifo. */
  policies?: readonly string[];
  /** Frame counts, or text such as `all` or `1..256`. Default: every size, or a grid where that would take minutes. */
  frames?: string | readonly number[];
  /** References to simulate before counting starts. */
  warmup?: number;
  /** For policies that draw random numbers. Default: 1. */
  seed?: number;
  /** How many times to run each such policy, with seeds counting up from `seed`. Default: 1. */
  seeds?: number;
  /** Where a relative path to a policy's file starts. Default: the working folder. */
  folder?: string;
  /** The most threads to use. Default: one a core. */
  workers?: number;
  /** Called with the share of the work done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

/** Options once checked, which needs no trace. */
export interface SweepSettings {
  choices: AnyChoice[];
  frames: FrameSpec | undefined;
  warmup: number;
  workers: number;
}

function wholeNumber(name: string, value: number, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
  const range = most < Number.MAX_SAFE_INTEGER ? ` from ${least} to ${formatCount(most)}` : `, ${least} or more`;
  throw new UsageError(`${name} must be a whole number${range}`);
}

/** One choice for each curve: every value of a list, and every seed. */
async function chooseAll({
  policies = DEFAULT_POLICIES,
  folder = ".",
  ...options
}: SweepOptions): Promise<AnyChoice[]> {
  if (policies.length === 0) throw new UsageError("no policy was given");
  const firstSeed = wholeNumber("seed", options.seed ?? DEFAULT_SEED, 0, MAX_SEED);
  const length = wholeNumber("seeds", options.seeds ?? 1, 1, MAX_SEEDS);
  const byLabel = new Map<string, AnyChoice>();
  for (const label of policies.map((typed) => typed.trim())) {
    const choices = namesAFile(label) ? await chooseFromFile(label, folder) : chooseBuiltIn(label);
    for (const choice of choices) byLabel.set(choice.label, choice);
  }
  return [...byLabel.values()].flatMap((choice): AnyChoice[] => {
    if (isVariable(choice) || !choice.policy.seeded) return [choice];
    return Array.from({ length }, (_, repeat) => ({ ...choice, seed: firstSeed + repeat }));
  });
}

export async function checkOptions(options: SweepOptions): Promise<SweepSettings> {
  return {
    choices: await chooseAll(options),
    frames: options.frames === undefined ? undefined : parseFrames(String(options.frames)),
    warmup: wholeNumber("warmup", options.warmup ?? 0, 0),
    workers: wholeNumber("workers", options.workers ?? availableParallelism(), 1),
  };
}
