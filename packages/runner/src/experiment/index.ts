export { checkFolder, complete, writeOutcome } from "./complete.ts";
export { describeTasks } from "./describe-tasks.ts";
export type { Experiment } from "./experiment.ts";
export { defaultFolderOf, Run, type RunOptions, storeIn } from "./run.ts";
export { type ExperimentOptions, type ExperimentResult, runExperiment } from "./run-experiment.ts";
export { latestShards, nameShards, parseShard, requireAllShards, runShard, tasksOfShard } from "./shards.ts";
export type { SlurmOptions, SlurmTarget } from "./slurm.ts";
export { listTasks } from "./tasks.ts";

// These bring zod, yaml and child processes, which `sweep` does not need.
export const experimentFiles = (): Promise<typeof import("./load.ts")> => import("./load.ts");
export const slurmJobs = (): Promise<typeof import("./slurm.ts")> => import("./slurm.ts");
