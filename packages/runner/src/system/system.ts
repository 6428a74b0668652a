import { countOf, formatCount, InputError, UsageError } from "@faultcurve/core";
import type { SystemRun } from "@faultcurve/report";
import { type Allocation, codePages, programsOf, requireFrames, type SystemResult } from "@faultcurve/system";
import { requireMemory, type Trace } from "@faultcurve/trace";
import { toPortable } from "../portable.ts";
import { type Costed, REFERENCE_COST, runBatches } from "./batches.ts";
import { type ModelOptions, requireFewRuns, requireWhole } from "./fields.ts";
import type { SystemPlan } from "./system-options.ts";
import { type PortableAllocation, runSystemTask, type SystemTask } from "./task.ts";

/** A policy counts references in 32 bits, and under global replacement it sees those of every process. */
const MAX_GLOBAL_REFERENCES = 2_000_000_000;
/** One for each process of each run, all held until the end. */
const MAX_ROWS = 500_000;
/** Rough bytes for each page of each process, the policy's own lists included. */
const PAGE_BYTES = 64;

/** One run, with nothing in it that names a trace. */
export interface Point {
  frames: number;
  /** Without children. */
  programs: number;
  result: SystemResult;
}

export interface SystemResults {
  /** By allocation, then processes, then frames. */
  runs: SystemRun[];
  /** An allocation that fails, as a user's policy may, has no runs. */
  failures: { allocation: string; message: string }[];
  notes: string[];
}

export function labelOf(allocation: Allocation): string {
  return "choice" in allocation ? `${allocation.kind} ${allocation.choice.label}` : allocation.kind;
}

function portableAllocation(allocation: Allocation): PortableAllocation {
  return "choice" in allocation ? { ...allocation, choice: toPortable(allocation.choice) } : allocation;
}

function checkTraces(traces: readonly Trace[], { forks }: SystemPlan): void {
  traces.forEach(requireWhole);
  const [first, ...others] = traces.filter(({ pageSize }) => pageSize !== undefined);
  const odd = others.find(({ pageSize }) => pageSize !== first.pageSize);
  if (odd) throw new InputError(`${first.name} and ${odd.name} differ in page size; give one with --page-size`);
  for (const { parent, after } of forks) {
    const { name, ids } = traces[parent % traces.length];
    if (after < ids.length) continue;
    throw new UsageError(
      `--fork after ${formatCount(after)} is too late: ${name} has ${countOf(ids.length, "reference")}`,
    );
  }
}

function tasksOf(traces: readonly Trace[], plan: SystemPlan, allocation: Allocation): Costed<SystemTask>[] {
  const { forks, quantum, shareCode, times, processCounts } = plan;
  const sizes = [...plan.frames(traces.reduce((sum, { pages }) => sum + pages, 0))];
  const settings = sizes.length * plan.allocations.length;
  requireFewRuns(settings * processCounts.length);
  if (settings * processCounts.reduce((sum, count) => sum + count + forks.length, 0) > MAX_ROWS) {
    throw new UsageError(`that makes over ${formatCount(MAX_ROWS)} rows; ask for fewer sizes or processes`);
  }
  // Only shared memory crosses to a worker, and copies stay one object, which is how they are known.
  const bare = new Map(traces.map((trace) => [trace, { ids: trace.ids, flags: trace.flags, pages: trace.pages }]));
  const given = traces.map((trace, at) => ({ trace: bare.get(trace) ?? trace, priority: plan.priorities[at] }));
  const shared = { forks, quantum, shareCode, times, allocation: portableAllocation(allocation) };
  return processCounts.flatMap((count) => {
    const programs = Array.from({ length: count }, (_, at) => given[at % given.length]);
    const all = programsOf({ programs, forks });
    const references = all.reduce((sum, { trace }) => sum + trace.ids.length, 0);
    const pages = all.reduce((sum, { trace }) => sum + trace.pages, 0);
    requireMemory(pages * PAGE_BYTES, `a run of ${all.length} processes`, "use fewer, or a larger --page-size");
    if ("choice" in allocation) requireFrames(sizes[0], all.length, "minimum" in allocation ? allocation.minimum : 1);
    if (allocation.kind === "global" && references > MAX_GLOBAL_REFERENCES) {
      const limit = `global replacement takes ${formatCount(MAX_GLOBAL_REFERENCES)} references in all`;
      throw new InputError(`${limit}, and these are ${formatCount(references)}; use --limit or fewer processes`);
    }
    return sizes.map((frames, at) => {
      const keepsTimeline = count === processCounts.at(-1) && at === sizes.length >> 1;
      return { task: { ...shared, programs, frames, keepsTimeline }, cost: references * REFERENCE_COST };
    });
  });
}

/** The points of each allocation. The same Trace object given twice is two copies of one program. */
export async function simulateEach(
  traces: readonly Trace[],
  plan: SystemPlan,
  onProgress?: ModelOptions["onProgress"],
): Promise<(Point[] | InputError)[]> {
  checkTraces(traces, plan);
  const batches = plan.allocations.map((allocation) => tasksOf(traces, plan, allocation));
  const routine = { name: "runSystemTask", run: runSystemTask };
  const outcomes = await runBatches(routine, batches, { workers: plan.workers, onProgress });
  return outcomes.map((outcome, batch) => {
    if (outcome instanceof InputError) return outcome;
    return batches[batch].map(({ task }, at) => ({
      frames: task.frames,
      programs: task.programs.length,
      result: outcome[at],
    }));
  });
}

/** Names each process by its trace. Further copies and children of one are `name#2` and so on. */
export function nameRuns(
  points: readonly Point[],
  names: readonly string[],
  plan: SystemPlan,
  allocation: Allocation,
): SystemRun[] {
  return points.map(({ frames, programs, result }) => {
    const parents = [...Array.from({ length: programs }, () => undefined), ...plan.forks.map(({ parent }) => parent)];
    const copies = new Map<string, number>();
    const numbered = parents.map((parent, at) => {
      const name = names[(parent ?? at) % names.length];
      const copy = (copies.get(name) ?? 0) + 1;
      copies.set(name, copy);
      return copy === 1 ? name : `${name}#${copy}`;
    });
    const processes = result.processes.map((process, at) => {
      const parent = parents[at];
      return { name: numbered[at], parent: parent === undefined ? undefined : numbered[parent], ...process };
    });
    const policy = "choice" in allocation ? allocation.choice.label : undefined;
    return { ...result, allocation: allocation.kind, policy, frames, processes };
  });
}

function sharingNotes(traces: readonly Trace[], { shareCode, processCounts }: SystemPlan): string[] {
  if (!shareCode) return [];
  const running = Array.from({ length: processCounts.at(-1) ?? 0 }, (_, at) => traces[at % traces.length]);
  const copied = new Set(running.filter((trace, at) => running.indexOf(trace) !== at));
  if (copied.size === 0) return ["--share-code changes nothing, since no trace runs twice"];
  return [...copied]
    .filter((trace) => !codePages(trace).includes(1))
    .map(({ name }) => `${name}: marks no page as instructions only, so its copies have no code to share`);
}

export async function runSystem(
  traces: readonly Trace[],
  plan: SystemPlan,
  onProgress?: ModelOptions["onProgress"],
): Promise<SystemResults> {
  const results: SystemResults = { runs: [], failures: [], notes: [...plan.notes, ...sharingNotes(traces, plan)] };
  const names = traces.map(({ name }) => name);
  (await simulateEach(traces, plan, onProgress)).forEach((outcome, at) => {
    const allocation = plan.allocations[at];
    if (outcome instanceof InputError)
      results.failures.push({ allocation: labelOf(allocation), message: outcome.message });
    else results.runs = results.runs.concat(nameRuns(outcome, names, plan, allocation));
  });
  return results;
}
