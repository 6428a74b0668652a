import { blocksOf, lengthOf, type References, type TraceBlock, WRITE } from "@faultcurve/trace";
import { emptyCounts, type VariableCounts } from "../curve.ts";
import type { BeforeReference, VariablePolicy } from "../policy.ts";
import { drive, type Machine } from "./machine.ts";
import type { Pass } from "./pass.ts";

const DIRTY = WRITE;
const RESIDENT = 2;

/** The plain replay of a policy of variable memory. Its size is measured just after each reference. */
export class VariableMemory implements Machine {
  faults = 0;
  writeBacks = 0;
  spaceTime = 0;
  private size = 0;
  private readonly trace: References;
  private readonly states: Uint8Array;
  private readonly beforeReference: BeforeReference;

  constructor(trace: References, policy: VariablePolicy, value: number) {
    this.trace = trace;
    this.states = new Uint8Array(trace.pages);
    this.beforeReference = policy.start(trace, value, (page) => this.release(page));
  }

  holds(page: number): boolean {
    return this.states[page] !== 0;
  }

  run(from: number, to: number): void {
    for (const block of blocksOf(this.trace, from, to)) this.runBlock(block);
  }

  resetCounts(): void {
    this.faults = 0;
    this.writeBacks = 0;
    this.spaceTime = 0;
  }

  /** Drops a page, if it is held, with no write-back. The policy need not be told. */
  remove(page: number): void {
    if (this.holds(page)) this.size--;
    this.states[page] = 0;
  }

  private runBlock({ start, ids, flags }: TraceBlock): void {
    for (let at = 0; at < ids.length; at++) {
      const page = ids[at];
      const fault = !this.holds(page);
      this.beforeReference(start + at, fault, page);
      if (fault) {
        this.faults++;
        this.size++;
      }
      this.states[page] |= RESIDENT | (flags[at] & WRITE);
      this.spaceTime += this.size;
    }
  }

  private release(page: number): void {
    this.writeBacks += this.states[page] & DIRTY;
    this.remove(page);
  }
}

export function* variableReplay(
  trace: References,
  policy: VariablePolicy,
  values: Float64Array,
  warmup: number,
): Pass<VariableCounts> {
  const counts = { ...emptyCounts(values.length), spaceTime: new Float64Array(values.length) };
  for (const [index, value] of values.entries()) {
    const memory = new VariableMemory(trace, policy, Math.floor(Math.min(value, lengthOf(trace))));
    yield* drive(memory, trace, warmup);
    counts.faults[index] = memory.faults;
    counts.writeBacks[index] = memory.writeBacks;
    counts.spaceTime[index] = memory.spaceTime;
  }
  return counts;
}
