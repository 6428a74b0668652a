import { UsageError, unknownName } from "@faultcurve/core";
import type { InferredOptionTypes, Options } from "yargs";
import { newParser, parse } from "./parser.ts";

export type Flags<O extends Record<string, Options>> = InferredOptionTypes<O>;

interface CommandSpec<O extends Record<string, Options>> {
  name: string;
  /** What follows the name in the usage line. */
  operands: string;
  describe: string;
  options: O;
  /** Arguments after `faultcurve`, and what they do. */
  examples: readonly (readonly [string, string])[];
  /** `rest` is what follows `--`. Sets `process.exitCode` itself for any outcome that is not an error thrown. */
  run(operands: string[], flags: Flags<O>, rest: string[]): Promise<void>;
}

export interface Command {
  describe: string;
  /** `args` are those after the command's name. */
  call(args: string[]): Promise<void>;
}

function checkFlags(options: Record<string, Options>, given: Record<string, unknown>): void {
  const names = Object.keys(options);
  const aliases = Object.values(options).flatMap((option) => option.alias ?? []);
  for (const [name, value] of Object.entries(given)) {
    if (["_", "--", "$0", ...aliases].includes(name)) continue;
    if (!names.includes(name)) {
      throw unknownName(
        "option",
        `--${name}`,
        names.map((known) => `--${known}`),
      );
    }
    if (Array.isArray(value) && !options[name].array) throw new UsageError(`--${name} is given more than once`);
    if (Number.isNaN(value)) throw new UsageError(`--${name} takes a number, such as 4 or 0.1`);
    if (value === "") throw new UsageError(`--${name} needs a value`);
  }
}

/**
 * Operands bypass yargs's positionals, which lose a lone `-`. Its command handlers go unused too: they lay out the
 * help on every run, which takes as long as starting Node.
 */
export function defineCommand<const O extends Record<string, Options>>(spec: CommandSpec<O>): Command {
  const examples = spec.examples.map(([call, effect]) => `  faultcurve ${call}\n      ${effect}`);
  const call = async (args: string[]): Promise<void> => {
    const parser = newParser()
      .usage(`faultcurve ${spec.name} ${spec.operands} [options]\n\n${spec.describe}`)
      .options(spec.options)
      .epilogue(`Examples:\n${examples.join("\n")}`);
    const given = await parse(parser, args);
    if (!given) return;
    checkFlags(spec.options, given);
    const rest = Array.isArray(given["--"]) ? given["--"].map(String) : [];
    await spec.run(given._.map(String), given as Flags<O>, rest);
  };
  return { describe: spec.describe, call };
}
