import { parseSize, quote, UsageError } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { DEFAULT_POLICIES, type SweepOptions, sweep } from "@faultcurve/runner";
import type { Trace } from "@faultcurve/trace";
import type { Flags } from "../command.ts";
import { clearProgress, note, reportFailure, showProgress } from "../terminal.ts";

const group = "Simulation:";

export const sweepingOptions = {
  policy: {
    group,
    type: "string",
    array: true,
    requiresArg: true,
    describe: `Policies, such as fifo,aging:bits=4/8,./mine.ts [default: ${DEFAULT_POLICIES.join(",")}]`,
  },
  frames: {
    group,
    type: "string",
    describe: "Sizes: all, 64, 4,8,16, 1..256, 8..256:8, 1..4K:x2, 10% [default: all, unless that takes minutes]",
  },
  warmup: { group, type: "string", describe: "References to simulate before counting starts" },
  seed: { group, type: "number", requiresArg: true, describe: "For policies that draw random numbers [default: 1]" },
  seeds: {
    group,
    type: "number",
    requiresArg: true,
    describe: "Repeat those over so many seeds, for a mean and a band",
  },
  workers: { group, type: "number", requiresArg: true, describe: "The most threads to use [default: one a core]" },
} as const;

/** Reads a flag's count, which may end in K, M or G. */
export function countFlag(name: string, text: string | undefined): number | undefined {
  const count = text === undefined ? undefined : parseSize(text);
  if (text !== undefined && count === undefined) {
    throw new UsageError(`--${name} takes a whole number such as 5000 or 2M, not ${quote(text)}`);
  }
  return count;
}

export function toSweepOptions(flags: Partial<Flags<typeof sweepingOptions>>): SweepOptions {
  return {
    policies: flags.policy?.flatMap((list) => list.split(",")),
    frames: flags.frames,
    warmup: countFlag("warmup", flags.warmup),
    seed: flags.seed,
    seeds: flags.seeds,
    workers: flags.workers,
  };
}

/** Sweeps with a progress bar and tells of notes and failures. A failure sets the exit status but keeps the rest. */
export async function sweepAloud(trace: Trace, options: SweepOptions): Promise<Curve[]> {
  const result = await sweep(trace, { ...options, onProgress: (share) => showProgress(trace.name, share) });
  clearProgress();
  for (const line of result.notes) note(line);
  for (const { policy, message } of result.failures) {
    reportFailure(`${policy} failed on ${trace.name}: ${message}`);
  }
  return result.curves;
}
