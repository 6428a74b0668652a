import { isPowerOfTwo } from "@faultcurve/core";
import { type Trace, WRITE } from "@faultcurve/trace";
import type { Choice } from "./choice.ts";
import { policyFailure } from "./kernels/machine.ts";
import { PlainMemory } from "./kernels/replay.ts";
import { VariableMemory } from "./kernels/variable-replay.ts";
import type { VariablePolicy } from "./policy.ts";
import { NONE } from "./structures/lists.ts";

/** One reference, and memory just after it. Pages go by the names that the trace gives them. */
export interface Step {
  /** Counts from 1. */
  time: number;
  page: string;
  write: boolean;
  fault: boolean;
  /** The frame that holds the page, or -1 if the policy left it out. */
  frame: number;

  victims: string[];
  writeBacks: number;
  /** Null for an empty frame. */
  memory: ({ page: string; state?: string } | null)[];
  hand?: number;
}

export interface StepTable {
  policy: string;
  /** For variable memory, the most that it used. */
  frames: number;
  variable: boolean;
  /** What the frames' `state` means. */
  shows?: string;
  /** Within the steps shown. */
  faults: number;
  writeBacks: number;
  steps: Step[];
}

/** The references to show, counted from 0. Those before `from` are simulated unseen. */
export interface Slice {
  from: number;
  to: number;
}

/** Page numbers that come from addresses are shown in hex, like the addresses. */
export function pageName({ labels, pageNumbers, spaces, pageSize, format }: Trace, page: number): string {
  // Exercises number their pages in decimal, even those that they give as addresses.
  const isExercise = pageSize === undefined || format === "string" || !isPowerOfTwo(pageSize);
  const name = labels?.[page] ?? pageNumbers[page].toString(isExercise ? 10 : 16);
  return spaces[page] === 0 ? name : `${spaces[page]}:${name}`;
}

function tableOf(heading: Pick<StepTable, "policy" | "frames" | "variable" | "shows">, steps: Step[]): StepTable {
  const faults = steps.filter((step) => step.fault).length;
  return { ...heading, faults, writeBacks: steps.reduce((sum, step) => sum + step.writeBacks, 0), steps };
}

function stepAt(
  trace: Trace,
  time: number,
  before: readonly number[],
  after: readonly number[],
): Omit<Step, "writeBacks"> {
  const page = trace.ids[time];
  const remaining = new Set(after);
  return {
    time: time + 1,
    page: pageName(trace, page),
    write: (trace.flags[time] & WRITE) !== 0,
    fault: !before.includes(page),
    frame: after.indexOf(page),
    victims: [...new Set([...before, page])]
      .filter((held) => held !== NONE && !remaining.has(held))
      .map((held) => pageName(trace, held)),
    memory: after.map((held) => (held === NONE ? null : { page: pageName(trace, held) })),
  };
}

/** The textbook table, from the plain replay. */
export function stepTable(trace: Trace, choice: Choice, frames: number, slice?: Slice): StepTable {
  const { from, to } = slice ?? { from: 0, to: trace.ids.length };
  const memory = new PlainMemory(trace, choice, frames);
  const contents = (): number[] => Array.from({ length: frames }, (_, frame) => memory.pageIn(frame));
  const steps: Step[] = [];
  memory.run(0, from);
  for (let time = from; time < to; time++) {
    const before = contents();
    memory.resetCounts();
    memory.run(time, time + 1);
    const step: Step = { ...stepAt(trace, time, before, contents()), writeBacks: memory.writeBacks };
    try {
      step.hand = memory.replacer.hand?.();
      step.memory.forEach((cell, frame) => {
        if (cell) cell.state = memory.replacer.state?.(frame)?.toString();
      });
    } catch (error) {
      throw policyFailure(error, memory, time + 1);
    }
    steps.push(step);
  }
  return tableOf({ policy: choice.label, frames, variable: false, shows: choice.policy.shows }, steps);
}

/** A page takes the first free row. */
export function variableStepTable(
  trace: Trace,
  label: string,
  policy: VariablePolicy,
  value: number,
  slice: Slice,
): StepTable {
  const memory = new VariableMemory(trace, policy, value);
  memory.run(0, slice.from);
  let rows = Array.from({ length: trace.pages }, (_, page) => page).filter((page) => memory.holds(page));
  const steps: Step[] = [];
  for (let time = slice.from; time < slice.to; time++) {
    const before = rows;
    memory.resetCounts();
    memory.run(time, time + 1);
    rows = before.map((page) => (page !== NONE && memory.holds(page) ? page : NONE));
    if (memory.faults > 0) rows[rows.includes(NONE) ? rows.indexOf(NONE) : rows.length] = trace.ids[time];
    steps.push({ ...stepAt(trace, time, before, rows), writeBacks: memory.writeBacks });
  }
  for (const step of steps) while (step.memory.length < rows.length) step.memory.push(null);
  return tableOf({ policy: label, frames: rows.length, variable: true }, steps);
}
