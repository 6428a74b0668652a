import { basename } from "node:path";
import { list, UsageError } from "@faultcurve/core";
import { curvesModel } from "@faultcurve/models";
import { shellCommand } from "@faultcurve/report";
import { type Description, type JobDescription, prepare } from "@faultcurve/runner";
import { PAGE_SIZE, READING_OPTIONS } from "@faultcurve/trace";
import type { Call } from "./call.ts";
import { nameTraces } from "./reading.ts";
import { defaultFolder, execute, NEUTRAL_FLAGS } from "./running.ts";

/** With `--slurm`, what follows `--` is for sbatch. */
export function operandsOf(call: Call): string[] {
  return call.read(NEUTRAL_FLAGS).slurm ? call.operands : [...call.operands, ...call.rest];
}

export const PAGED_READING = {
  pageSizes: list(PAGE_SIZE).with({ flag: "page-size", about: "A power of two, or several as in 4K,64K" }),
  ...READING_OPTIONS,
};

/**
 * Runs one model on the traces named, as an experiment that flags describe. `verb` is the command's first words, and
 * `settings` what the manifest should keep of the job's flags, with the keys of an experiment file.
 */
export async function executeFlags(
  call: Call,
  verb: string[],
  paths: string[],
  job: JobDescription,
  settings: object,
): Promise<void> {
  const files = nameTraces(paths);
  const { pageSizes = [], ...reading } = call.read(PAGED_READING);
  const { pageSizes: typedSizes = [], ...typedReading } = call.typed(PAGED_READING);
  const { shard, slurm } = call.read(NEUTRAL_FLAGS);
  const words = [...verb, ...paths, ...call.wordsWithout(NEUTRAL_FLAGS)];
  const alone = job.model === curvesModel.name;
  const sizes = `${typedSizes}`.split(",").filter(Boolean);
  const description: Description = {
    sources: files.map(({ path, name }) => ({
      name,
      content: { path, mayBePipe: !shard && !slurm },
      reading,
      pageSizes: [...new Set(pageSizes)],
    })),
    // A system runs a trace as often as it is named.
    jobs: [
      {
        ...job,
        traces: alone ? undefined : paths.map((path) => files[files.findIndex((file) => file.path === path)].name),
      },
    ],
    details: {
      command: shellCommand(["faultcurve", ...words]),
      settings: {
        traces: files.map(({ path }) => path),
        reading: typedReading,
        ...(sizes.length > 0 && { pageSizes: sizes }),
        ...settings,
      },
      prefix: alone ? "" : `${job.model}-`,
    },
  };
  const folder = defaultFolder(files, ...sizes, ...(alone ? [] : [job.model]));
  const launch = { origin: { description }, folder, run: words, name: basename(folder) };
  const { tally, failures } = await execute(call, await prepare(description, (error) => call.word(error)), launch);
  // Some options prove wrong only once a trace is read.
  if (tally.computed + tally.reused === 0 && [...failures.values()].some(({ error }) => error instanceof UsageError))
    process.exitCode = 2;
}
