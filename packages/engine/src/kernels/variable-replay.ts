import { type References, WRITE } from "@faultcurve/trace";
import { emptyCounts, type VariableCounts } from "../curve.ts";
import type { VariablePolicy } from "../policy.ts";
import { drive, type Machine } from "./machine.ts";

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
  private readonly beforeReference: (time: number, fault: boolean) => void;

  constructor(trace: References, policy: VariablePolicy, value: number) {
    this.trace = trace;
    this.states = new Uint8Array(trace.pages);
    this.beforeReference = policy.start(trace, value, (page) => this.release(page));
  }

  holds(page: number): boolean {
    return this.states[page] !== 0;
  }

  run(from: number, to: number): void {
    const { ids, flags } = this.trace;
    for (let time = from; time < to; time++) {
      const fault = !this.holds(ids[time]);
      this.beforeReference(time, fault);
      if (fault) {
        this.faults++;
        this.size++;
      }
      this.states[ids[time]] |= RESIDENT | (flags[time] & WRITE);
      this.spaceTime += this.size;
    }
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

  private release(page: number): void {
    this.writeBacks += this.states[page] & DIRTY;
    this.remove(page);
  }
}

export function variableReplay(
  trace: References,
  policy: VariablePolicy,
  values: Float64Array,
  warmup: number,
): VariableCounts {
  const counts = { ...emptyCounts(values.length), spaceTime: new Float64Array(values.length) };
  values.forEach((value, index) => {
    const memory = new VariableMemory(trace, policy, Math.min(value, trace.ids.length) | 0);
    drive(memory, trace.ids.length, warmup);
    counts.faults[index] = memory.faults;
    counts.writeBacks[index] = memory.writeBacks;
    counts.spaceTime[index] = memory.spaceTime;
  });
  return counts;
}
