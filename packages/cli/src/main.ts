#!/usr/bin/env node
import { InputError, UsageError, unknownName } from "@faultcurve/trace";
import yargs from "yargs";
import manifest from "../../../package.json" with { type: "json" };
import { COMMANDS } from "./commands/index.ts";
import { note } from "./terminal.ts";

async function main(args: string[]): Promise<void> {
  const cli = yargs(args)
    .scriptName("faultcurve")
    .usage("faultcurve COMMAND [options]\n\nExact page faults at every memory size, as a figure fit to publish.")
    .epilogue("Start with `faultcurve sweep TRACE`. Each command's --help has examples.")
    .locale("en")
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns ?? 110))
    .exitProcess(false)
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
  for (const command of COMMANDS) command.register(cli);
  cli.command("$0", false, {}, ({ _: [typed] }) => {
    const names = COMMANDS.map((command) => command.name);
    if (typed !== undefined) throw unknownName("command", String(typed), names);
    throw new UsageError(`give a command: ${names.join(", ")}; --help says more`);
  });
  await cli.parseAsync();
}

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit(0);
  note(`faultcurve: standard output: ${error.message}`);
  process.exit(1);
});

try {
  await main(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof InputError || error instanceof UsageError)) throw error;
  note(`faultcurve: ${error.message}`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
