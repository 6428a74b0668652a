import { cpus } from "node:os";
import { resolve } from "node:path";
import yargs from "yargs";
import { plainReplay } from "./baseline.ts";
import { growth, parsing, startUp, workers } from "./commands.ts";
import { everySize, longTrace, manyPages, measured, skipping } from "./every-size.ts";
import { PROGRAM_TRACE } from "./inputs.ts";
import { oneSize } from "./one-size.ts";
import { Peer } from "./peer.ts";
import { plot } from "./plot.ts";
import { sampling } from "./sampling.ts";
import { inputAt, type Section } from "./section.ts";
import { benchSystem } from "./system.ts";

const SECTIONS: Record<string, Section> = {
  "every-size": everySize,
  measured,
  plot,
  long: longTrace,
  skipping,
  "many-pages": manyPages,
  "one-size": oneSize,
  system: async () => console.log(`\n${(await benchSystem([(await inputAt(PROGRAM_TRACE)).trace])).report}`),
  parsing,
  workers,
  "start-up": startUp,
  growth,
  sampling,
};

const path = { type: "string", requiresArg: true, coerce: (given: string) => resolve(given) } as const;
const flags = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .options({
    cachesim: { ...path, describe: "libCacheSim's binary" },
    long: { ...path, describe: "A long trace, as lackey's text" },
    plot: { ...path, describe: "Draw time against the number of sizes into this file" },
    only: { type: "string", array: true, choices: Object.keys(SECTIONS), describe: "Run only these parts" },
  })
  .strict()
  .version(false)
  .parseSync();

const peer = flags.cachesim === undefined ? undefined : new Peer(flags.cachesim);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`);
if (!peer) console.log("No --cachesim, so the baseline is our own plain replay.");
for (const name of flags.only ?? Object.keys(SECTIONS)) {
  await SECTIONS[name]({ baseline: peer ?? plainReplay, peer, long: flags.long, plot: flags.plot });
}
