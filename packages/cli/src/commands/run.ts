import { resolve } from "node:path";
import { toggle, UsageError } from "@faultcurve/core";
import { defaultFolderOf, experimentFiles, FOLDER_OPTIONS } from "@faultcurve/runner";
import { defineCommand } from "../command.ts";
import { execute, NEUTRAL_FLAGS, RUNNING_CONFLICTS, RUNNING_GROUPS } from "../running.ts";
import { print } from "../terminal.ts";

const SCHEMA = { schema: toggle("Print the JSON Schema of experiment files") };

export const runCommand = defineCommand({
  name: "run",
  operands: "EXPERIMENT.yaml",
  describe: "Build an experiment's data and figures, computing only what is missing",
  groups: { Experiment: { ...SCHEMA, out: FOLDER_OPTIONS.out, traces: FOLDER_OPTIONS.traces }, ...RUNNING_GROUPS },
  conflicts: { shard: RUNNING_CONFLICTS.shard },
  examples: [
    ["run paper.yaml", "Everything, into results/paper; after an edit or a crash, only what is missing"],
    ["run paper.yaml --dry-run", "Check the file, and see what it would cost"],
    ["run paper.yaml --shard 2/8", "One part, under any scheduler"],
    ["run paper.yaml --slurm --wait --time 1:00:00 --mem 8G -- --account=os", "On a Slurm cluster"],
  ],
  async run(call) {
    const { jsonSchema, loadExperiment } = await experimentFiles();
    if (call.read(SCHEMA).schema) return print([jsonSchema()]);
    const [file, ...others] = call.operands;
    if (file === undefined || others.length > 0) throw new UsageError("give one experiment file, in YAML or JSON");
    if (call.rest.length > 0 && !call.read(NEUTRAL_FLAGS).slurm)
      throw new UsageError("what follows -- goes only with --slurm");
    const { traces: traceFolder } = call.read(FOLDER_OPTIONS);
    const experiment = await loadExperiment(file, traceFolder);
    const run = ["run", resolve(file), ...(traceFolder === undefined ? [] : ["--traces", resolve(traceFolder)])];
    const origin = { file, traceFolder };
    await execute(call, experiment, { origin, folder: defaultFolderOf(file), run, slurm: experiment.slurm });
  },
});
