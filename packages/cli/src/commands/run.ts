import { countOf, UsageError } from "@faultcurve/core";
import {
  checkFolder,
  defaultFolderOf,
  describeTasks,
  experimentFiles,
  listTasks,
  parseShard,
  runShard,
  storeIn,
  tasksOfShard,
} from "@faultcurve/runner";
import { defineCommand } from "../command.ts";
import { describeTally, finishAloud, folderOptions, runAloud } from "../options/running.ts";
import { runOnSlurm, slurmOptions, toSlurmOptions } from "../options/slurm.ts";
import { sweepingOptions } from "../options/sweeping.ts";
import { print } from "../terminal.ts";

const group = "Running:";

export const runCommand = defineCommand({
  name: "run",
  operands: "EXPERIMENT.yaml",
  describe: "Build an experiment's data and figures, computing only what is missing",
  options: {
    "dry-run": { group, type: "boolean", describe: "List the tasks and their estimated cost, and write nothing" },
    shard: { group, type: "string", conflicts: "slurm", describe: "Run part I of N, as in 2/8; `merge` joins them" },
    workers: { ...sweepingOptions.workers, group },
    schema: { group, type: "boolean", describe: "Print the JSON Schema of experiment files" },
    ...folderOptions,
    ...slurmOptions,
  },
  examples: [
    ["run paper.yaml", "Everything, into results/paper; after an edit or a crash, only what is missing"],
    ["run paper.yaml --dry-run", "Check the file, and see what it would cost"],
    ["run paper.yaml --shard 2/8", "One part, under any scheduler"],
    ["run paper.yaml --slurm --wait --time 1:00:00 --mem 8G -- --account=os", "On a Slurm cluster"],
  ],
  async run(operands, flags, rest) {
    if (flags.schema) return print([(await experimentFiles()).jsonSchema()]);
    if (operands.length !== 1) throw new UsageError("give one experiment file, in YAML or JSON");
    const slurmFlag = Object.keys(slurmOptions).find((name) => name !== "slurm" && name in flags);
    if (!flags.slurm && (slurmFlag || rest.length > 0)) {
      throw new UsageError(`${slurmFlag ? `--${slurmFlag}` : "what follows --"} goes only with --slurm`);
    }
    const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
    const [file] = operands;
    const { traces: traceFolder, workers, wait, "dry-run": dryRun } = flags;
    const experiment = await (await experimentFiles()).loadExperiment(file, traceFolder);
    const folder = flags.out ?? defaultFolderOf(file);
    const store = flags.store ?? storeIn(folder);
    await checkFolder(folder, experiment);
    const run = runAloud(experiment, { store, workers, readOnly: dryRun });

    if (flags.slurm) {
      const options = toSlurmOptions(flags, rest, experiment.slurm);
      return runOnSlurm(run, { file, traceFolder, folder, store, workers }, options, { wait, dryRun });
    }
    if (dryRun) {
      const tasks = await listTasks(run);
      if (tasks.length > 0) await print(describeTasks(shard ? tasksOfShard(tasks, shard) : tasks));
      return;
    }
    if (!shard) return finishAloud(run, folder);
    const tasks = await runShard(run, shard, { file, traceFolder });
    const work = `${countOf(tasks.length, "task")}, with up to ${countOf(run.workers, "thread")}`;
    await print(`Shard ${shard.index}/${shard.count}: ${work}\n${describeTally(run)}`);
  },
});
