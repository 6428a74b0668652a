export { type Description, type Experiment, type JobDescription, prepare } from "./experiment.ts";
export { protectExperiment, writeOutcome } from "./results.ts";
export { type ExperimentOptions, type ExperimentResult, FOLDER_OPTIONS, runExperiment } from "./run-experiment.ts";
export { complete } from "./schedule/complete.ts";
export { describeTasks } from "./schedule/describe-tasks.ts";
export { defaultFolderOf, Run, type RunOptions, storeIn } from "./schedule/run.ts";
export {
  type FoundRecord,
  latestShards,
  nameShards,
  type Origin,
  requireAllShards,
  runShard,
  SHARD,
  tasksOfShard,
} from "./schedule/shards.ts";
export { listTasks } from "./schedule/tasks.ts";
export type { SlurmTarget } from "./slurm/jobs.ts";
export { SBATCH_WORDS, SLURM_OPTIONS, type SlurmOptions } from "./slurm/options.ts";
export { digestFile } from "./store/digests.ts";
export { NO_STORE } from "./store/store.ts";
export { type SweepOptions, type SweepResult, sweep } from "./sweep.ts";

// These bring yaml and child processes, which `sweep` does not need.
export const experimentFiles = (): Promise<typeof import("./experiment-file/load.ts")> =>
  import("./experiment-file/load.ts");
export const slurmJobs = (): Promise<typeof import("./slurm/jobs.ts")> => import("./slurm/jobs.ts");
