import { flagOf, UsageError } from "@faultcurve/core";
import { type ModelOutput, rowsCsv, rowsJson, writeModelOutput } from "@faultcurve/report";
import type { Fields, ModelOptions } from "@faultcurve/runner";
import type { Options } from "yargs";
import type { Flags } from "../command.ts";
import { note, print } from "../terminal.ts";
import { timeOptions, toTimeOptions } from "./costs.ts";
import { dataOptions } from "./data.ts";
import { lookOptions, toLook } from "./figures.ts";
import { defaultFolder } from "./running.ts";
import { sweepingOptions, toSweepOptions } from "./sweeping.ts";

/** What `system` and `costs` both take. */
export const modelOptions = {
  policy: { ...sweepingOptions.policy, describe: "Policies, such as lru,clock,./mine.ts [default: lru]" },
  seed: sweepingOptions.seed,
  workers: sweepingOptions.workers,
  ...timeOptions,
  device: { ...timeOptions.device, describe: `${timeOptions.device.describe} [default: ssd]` },
  ...lookOptions,
  out: {
    group: "Output:",
    type: "string",
    describe: "The results folder [default: results/TRACE-MODEL, or TRACE-system]",
  },
  ...dataOptions,
} as const;

type ModelFlags = Flags<typeof modelOptions>;

export function flagName(key: string): string {
  return flagOf(key).slice("--".length);
}

export function fieldOptions(fields: Fields, group: string): Record<string, Options> {
  return Object.fromEntries(
    Object.entries(fields).map(([key, { describe, boolean }]) => [
      flagName(key),
      { group, describe, type: boolean ? "boolean" : "string" },
    ]),
  );
}

/** The values of the fields, under the keys that an experiment file has. */
export function fieldValues(fields: Fields, flags: Record<string, unknown>): object {
  return Object.fromEntries(Object.keys(fields).map((key) => [key, flags[flagName(key)]]));
}

/** Also checks the flags for output, so that no run is lost to a slip in one. */
export function toModelOptions(flags: ModelFlags): ModelOptions {
  if ((flags.csv || flags.json) && flags.out) {
    throw new UsageError("--csv and --json write no folder, so they do not go with --out");
  }
  toLook(flags);
  const { policies, seed, workers } = toSweepOptions(flags);
  return { policies, seed, workers, ...toTimeOptions(flags) };
}

/** Prints the first table as data, or else writes the files called `name` and prints the summary. */
export async function deliver(
  { name, command }: { name: string; command: string },
  output: ModelOutput,
  traces: readonly { name: string; path: string }[],
  flags: ModelFlags & { "page-size": string | undefined },
): Promise<void> {
  const [{ rows }] = output.tables;
  if (flags.csv) return print([rowsCsv(rows)]);
  if (flags.json) return print(rowsJson(rows));
  const folder = flags.out ?? `${defaultFolder(traces, flags["page-size"])}-${name}`;
  // The files come first: a reader of the summary, such as `head`, may end the process.
  const files = await writeModelOutput(folder, name, output, {
    command,
    look: toLook(flags),
    inputs: traces.map(({ path }) => path),
    onNote: note,
  });
  await print(`${output.summary}\n\nWrote ${folder}: ${files.join(", ")}`);
}
