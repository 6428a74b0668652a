import { UsageError } from "@faultcurve/core";
import yargs, { type Arguments, type Argv } from "yargs";
import manifest from "../../../package.json" with { type: "json" };
import { print } from "./terminal.ts";

export function newParser(): Argv {
  return yargs()
    .scriptName("faultcurve")
    .locale("en")
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns || 110))
    .parserConfiguration({
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "greedy-arrays": false,
      "parse-positional-numbers": false,
      "populate--": true,
    })
    .fail((message, error) => {
      throw error && error.name !== "YError" ? error : new UsageError(message.replace(/\s*\n\s*/g, " "));
    });
}

/** Undefined if the help or the version was asked for, and has been printed. */
export async function parse(parser: Argv, args: string[]): Promise<Arguments | undefined> {
  let answer = "";
  const given = await parser.parseAsync(args, {}, (_error, _given, output) => {
    answer = output;
  });
  if (answer === "") return given;
  await print(answer);
  return undefined;
}
