import { availableParallelism } from "node:os";
import { basename, extname, join } from "node:path";
import { UsageError } from "@faultcurve/core";
import type { Experiment } from "./experiment.ts";
import { NO_STORE, openStore, type Store } from "./store.ts";
import { TraceFailure, TraceShelf } from "./trace-shelf.ts";

export interface RunOptions {
  /** Where finished work is kept. Default: nowhere. */
  store?: string;
  /** More stores to take finished work from. */
  otherStores?: readonly string[];
  /** Leave the store as it is. */
  readOnly?: boolean;
  workers?: number;
  onNote?(line: string): void;
  /** Called once for each thing that fails, as it does. */
  onFailure?(message: string): void;
  onProgress?(label: string, share: number): void;
}

export function defaultFolderOf(file: string): string {
  return join("results", basename(file, extname(file)));
}

export function storeIn(folder: string): string {
  return join(folder, ".store");
}

/** Where Slurm does not bind a job to its CPUs, the machine shows all of them. */
function grantedCpus(): number {
  const granted = Number(process.env.SLURM_CPUS_PER_TASK ?? process.env.SLURM_CPUS_ON_NODE);
  return Number.isInteger(granted) && granted > 0 ? granted : availableParallelism();
}

/** What the steps of one run of an experiment share. */
export class Run {
  readonly store: Store;
  readonly shelf: TraceShelf;
  readonly workers: number;
  /** Each message, and whether a wrong option caused it. */
  readonly failures = new Map<string, boolean>();
  /** Why the work under a key failed, here or in a shard. This run does not try it again. */
  readonly causes = new Map<string, string>();
  /** Points of curves and units of studies. */
  readonly tally = { computed: 0, reused: 0 };
  private readonly noted = new Set<string>();
  readonly experiment: Experiment;
  readonly options: RunOptions;

  constructor(experiment: Experiment, options: RunOptions) {
    this.experiment = experiment;
    this.options = options;
    const { store, otherStores: others, readOnly, workers = grantedCpus() } = options;
    if (!Number.isInteger(workers) || workers < 1) throw new UsageError("workers must be a whole number, 1 or more");
    const onDamage = (path: string): void => this.note(`${path}: is damaged, so its work counts as not done`);
    this.store = store === undefined ? NO_STORE : openStore(store, { others, readOnly, onDamage });
    this.shelf = new TraceShelf(this.store, workers, (line) => this.note(line));
    this.workers = workers;
  }

  note(line: string): void {
    if (!this.noted.has(line)) this.options.onNote?.(line);
    this.noted.add(line);
  }

  fail(message: string, wrongCall = false): void {
    if (!this.failures.has(message)) this.options.onFailure?.(message);
    this.failures.set(message, wrongCall);
  }

  /** One bad trace loses only the work that needs it. Any other error, such as a full disk, ends the run. */
  async unlessTraceFails<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof TraceFailure)) throw error;
      this.fail(error.message, error.cause instanceof UsageError);
      return undefined;
    }
  }

  /** Hashes every trace, so that one that is absent or wrong is told of before hours of work on the others. */
  async checkTraces(): Promise<void> {
    for (const source of this.experiment.sources) await this.unlessTraceFails(() => this.shelf.digestOf(source));
  }
}
