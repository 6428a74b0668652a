import { count, list, quote, text, UsageError, type Values } from "@faultcurve/core";
import { MAX_SHARDS } from "../schedule/shards.ts";

const jobs = (about: string) => count(about, 1, MAX_SHARDS);

export const SLURM_OPTIONS = {
  partition: text("The partition"),
  time: text("Each job's time limit, such as 2:00:00"),
  mem: text("Each job's memory, such as 8G"),
  cpusPerTask: jobs("Each job's CPUs, all of which it uses"),
  shards: jobs("The tasks of the array").with({ usual: "one for each minute of work, at most 100" }),
  maxRunning: jobs("The most shards to run at once"),
};

export const SBATCH_WORDS = list(text("More options for sbatch, such as --account=os"), {
  commasWithin: true,
  mayBeEmpty: true,
}).map((words) => {
  const ours = words.find((word) => /^(-a|--(array|wrap)(=|$))/.test(word));
  if (ours)
    throw new UsageError(`${quote(ours)} would replace the job array; shape it with --shards and --max-running`);
  if (words.length > 0 && !words[0].startsWith("-"))
    throw new UsageError(`${quote(words[0])} is not an option of sbatch`);
  return words;
});

export type SlurmOptions = Values<typeof SLURM_OPTIONS> & { options?: readonly string[] };
