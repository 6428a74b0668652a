export { type Curves, curvesFrom, forUsers, fromUsers } from "./calls/curves.ts";
export { readCall, valuesOf, watched } from "./calls/options.ts";
export { FOLDER_OPTIONS } from "./calls/quiet-run.ts";
export { asItStands, isTrace, requireTrace, type TraceOrPath, type Traces } from "./calls/traces.ts";
export { type Description, type Experiment, type JobDescription, prepare } from "./experiment.ts";
export { protectExperiment, writeOutcome } from "./results.ts";
export { type ExperimentArguments, type ExperimentResult, runExperiment } from "./run-experiment.ts";
export { type ModelOptions, type ModelResult, type ModelRow, runModel } from "./run-model.ts";
export { complete } from "./schedule/complete.ts";
export { describeTasks } from "./schedule/describe-tasks.ts";
export { finishPaced } from "./schedule/pace.ts";
export { defaultFolderOf, Run, type RunOptions } from "./schedule/run.ts";
export {
  type FoundRecord,
  latestShards,
  nameShards,
  type Origin,
  requireAllShards,
  runShard,
  SHARD,
  type Shard,
  tasksOfShard,
} from "./schedule/shards.ts";
export { listTasks } from "./schedule/tasks.ts";
export type { SlurmTarget } from "./slurm/jobs.ts";
export { SBATCH_WORDS, SLURM_OPTIONS, type SlurmOptions } from "./slurm/options.ts";
export { digestFile } from "./store/digests.ts";
export { OLDER_THAN, type StoreReport, type StoreRow, surveyStores } from "./store/prune.ts";
export { NO_STORE, storeIn } from "./store/store.ts";
export { POLICY_FOLDER, type SweepArguments, type SweepResult, sweep } from "./sweep.ts";

// These bring yaml and child processes, which `sweep` does not need.
export const experimentFiles = (): Promise<typeof import("./experiment-file/load.ts")> =>
  import("./experiment-file/load.ts");
export const slurmJobs = (): Promise<typeof import("./slurm/jobs.ts")> => import("./slurm/jobs.ts");
