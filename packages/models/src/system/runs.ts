import { countOf, formatCount, formatTime } from "@faultcurve/core";
import { formatShare, groupRows, shortTable, type TextColumns, tableOf } from "../shared/presentation.ts";
import type { Fork, ProcessResult, SystemResult } from "./scenario.ts";

type NamedProcess = ProcessResult & { name: string; parent: string | undefined };

/** One run of several processes. */
export interface SystemRun extends SystemResult {
  allocation: string;
  /** Undefined under working-set and PFF control. */
  policy: string | undefined;
  frames: number;
  processes: NamedProcess[];
}

/** Names each process by its trace. Further copies and children of one are `name#2` and so on. */
export function nameProcesses(
  processes: readonly ProcessResult[],
  traces: readonly string[],
  forks: readonly Fork[],
): NamedProcess[] {
  const parentOf = (at: number): number | undefined => forks[at - (processes.length - forks.length)]?.parent;
  const copies = new Map<string, number>();
  const names = processes.map((_, at) => {
    const name = traces[(parentOf(at) ?? at) % traces.length];
    const copy = (copies.get(name) ?? 0) + 1;
    copies.set(name, copy);
    return copy === 1 ? name : `${name}#${copy}`;
  });
  return processes.map((process, at) => ({ name: names[at], parent: names[parentOf(at) ?? -1], ...process }));
}

export function controlOf({ allocation, policy }: SystemRun): string {
  return policy === undefined ? allocation : `${allocation} ${policy}`;
}

export function loadOf({ processes: { length } }: SystemRun): string {
  return length === 1 ? "1 process" : `${formatCount(length)} processes`;
}

export const memoryOf = (run: SystemRun): string => countOf(run.frames, "frame");
export const cpuUtilisation = (run: SystemRun): number => run.cpuBusy / run.elapsed;
export const deviceUtilisation = (run: SystemRun): number => run.deviceBusy / run.elapsed;
/** Processes finished in a second. */
const throughput = (run: SystemRun): number => (1e9 * run.processes.length) / run.elapsed;
const framesOf = (process: ProcessResult): number => process.allotted ?? Math.round(process.meanFrames);

function total(run: SystemRun, count: (process: ProcessResult) => number): number {
  return run.processes.reduce((sum, process) => sum + count(process), 0);
}

function settingColumns(run: SystemRun) {
  return { allocation: run.allocation, policy: run.policy, total_frames: run.frames, processes: run.processes.length };
}

function systemColumns(run: SystemRun) {
  return {
    elapsed_ns: run.elapsed,
    cpu_utilisation: cpuUtilisation(run),
    device_utilisation: deviceUtilisation(run),
    throughput_per_s: throughput(run),
  };
}

export type ProcessRow = ReturnType<typeof processRows>[number];

/** One row for each process of each run. */
export function processRows(runs: readonly SystemRun[]) {
  return runs.flatMap((run) =>
    run.processes.map((process) => ({
      process: process.name,
      frames: framesOf(process),
      references: process.references,
      faults: process.faults,
      write_backs: process.writeBacks,
      cow_faults: process.copyFaults,
      shared_faults: process.sharedFaults,
      prepaged: process.prepaged,
      mean_frames: process.meanFrames,
      peak_frames: process.peakFrames,
      suspensions: process.suspensions,
      suspended_ns: process.suspendedTime,
      longest_wait_ns: process.longestWait,
      finish_ns: process.finishTime,
      parent: process.parent,
      ...settingColumns(run),
      ...systemColumns(run),
    })),
  );
}

export function runRows(runs: readonly SystemRun[]): object[] {
  return runs.map((run) => ({
    ...settingColumns(run),
    references: total(run, (process) => process.references),
    faults: total(run, (process) => process.faults),
    write_backs: total(run, (process) => process.writeBacks),
    suspensions: total(run, (process) => process.suspensions),
    peak_frames: run.peakFrames,
    ...systemColumns(run),
  }));
}

/** The samples behind the figure of frames over time. */
export function timelineRows(runs: readonly SystemRun[]): object[] {
  return runs.flatMap((run) =>
    run.timeline.frames.flatMap((held, process) =>
      held.map((frames, at) => ({
        ...settingColumns(run),
        process: run.processes[process].name,
        time_ns: at * run.timeline.interval,
        frames,
      })),
    ),
  );
}

function describeRun(run: SystemRun): string {
  const ifAny = (name: string, count: (process: ProcessResult) => number): TextColumns<NamedProcess> =>
    total(run, count) > 0 ? { [name]: count } : {};
  const fixed = run.processes[0].allotted !== undefined;
  const columns: TextColumns<NamedProcess> = {
    process: ({ name, parent }) => (parent === undefined ? name : `${name} (child)`),
    [fixed ? "frames" : "mean frames"]: framesOf,
    references: (process) => process.references,
    faults: (process) => process.faults,
    "write-backs": (process) => process.writeBacks,
    ...ifAny("copy-on-write", (process) => process.copyFaults),
    ...ifAny("found shared", (process) => process.sharedFaults),
    ...ifAny("prepaged", (process) => process.prepaged),
    suspended: (process) => (process.suspensions > 0 ? formatTime(process.suspendedTime) : "never"),
    finished: (process) => formatTime(process.finishTime),
  };
  const heading = `${controlOf(run)}: ${loadOf(run)} in ${memoryOf(run)}`;
  const busy = `CPU busy ${formatShare(cpuUtilisation(run))}, device busy ${formatShare(deviceUtilisation(run))}`;
  const rate = `throughput ${Number(throughput(run).toPrecision(3))} processes a second`;
  return `${heading}\n${tableOf(run.processes, columns, 1)}\n${busy}, ${rate}`;
}

/** Each process of a single run, or each run of a sweep. */
export function summariseRuns(runs: readonly SystemRun[]): string {
  const tables = groupRows(runs, controlOf).map(([control, own]) => {
    if (own.length === 1) return describeRun(own[0]);
    return shortTable(control, own, {
      processes: (run) => run.processes.length,
      frames: (run) => run.frames,
      faults: (run) => total(run, (process) => process.faults),
      suspensions: (run) => total(run, (process) => process.suspensions),
      "CPU busy": (run) => formatShare(cpuUtilisation(run)),
      "device busy": (run) => formatShare(deviceUtilisation(run)),
      "processes/s": (run) => Number(throughput(run).toPrecision(3)),
      elapsed: (run) => formatTime(run.elapsed),
    });
  });
  return tables.join("\n\n");
}
