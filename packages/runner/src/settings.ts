import { availableParallelism } from "node:os";
import { type Choice, choosePolicy, type FrameSpec, parseFrames } from "@faultcurve/engine";
import { UsageError } from "@faultcurve/trace";

export const DEFAULT_POLICIES = ["opt", "lru", "clock", "fifo"];

export interface SweepOptions {
  /** Such as `clock:load-bit=0`. Default: opt, lru, clock and fifo. */
  policies?: readonly string[];
  /** Frame counts, or text such as `all` or `1..256`. Default: every size, or a grid where that would take minutes. */
  frames?: string | readonly number[];
  /** References to simulate before counting starts. */
  warmup?: number;
  /** The most threads to use. Default: one a core. */
  workers?: number;
  /** Called with the share of the work done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

/** Options once checked, which needs no trace. */
export interface SweepSettings {
  choices: Choice[];
  frames: FrameSpec | undefined;
  warmup: number;
  workers: number;
}

function wholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new UsageError(`${name} must be a whole number, ${least} or more`);
}

export async function checkOptions(options: SweepOptions): Promise<SweepSettings> {
  const labels = new Set((options.policies ?? DEFAULT_POLICIES).map((label) => label.trim()));
  if (labels.size === 0) throw new UsageError("no policy was given");
  return {
    choices: [...labels].map(choosePolicy),
    frames: options.frames === undefined ? undefined : parseFrames(String(options.frames)),
    warmup: wholeNumber("warmup", options.warmup ?? 0, 0),
    workers: wholeNumber("workers", options.workers ?? availableParallelism(), 1),
  };
}
