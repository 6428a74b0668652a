import { NONE, PlainMemory } from "@faultcurve/engine";
import type { References } from "@faultcurve/trace";
import type { Memory } from "./memory.ts";
import type { Pager } from "./pager.ts";
import type { Process } from "./process.ts";
import type { GlobalAllocation } from "./scenario.ts";

export const NO_FUTURE =
  "under global replacement the order of references depends on the faults, so no policy can look ahead in it";

/** One run of the policy over all the frames and the pages of all processes. */
export class GlobalPager implements Pager {
  private readonly memory: Memory;
  private readonly allocation: GlobalAllocation;
  private readonly frames: number;
  /** By the policy's clock, for resident pages. */
  private readonly loadTimes: Int32Array;
  private readonly useTimes: Int32Array;
  private policy: PlainMemory;
  private latest = NONE;
  private previous = NONE;

  constructor(memory: Memory, allocation: GlobalAllocation, frames: number) {
    const { capacity } = memory.spaces;
    this.memory = memory;
    this.allocation = allocation;
    this.frames = Math.min(frames, capacity);
    this.loadTimes = new Int32Array(capacity);
    this.useTimes = new Int32Array(capacity);
    this.policy = this.newPolicy();
  }

  touch(process: Process, page: number, write: number): void {
    this.step(process.backing[page], write);
  }

  exited(process: Process): void {
    if (this.allocation.keepHistory && this.policy.replacer.removed) this.removePagesOf(process);
    else this.restart();
  }

  /** Those that are not resident too, since the policy may keep their ghosts. */
  private removePagesOf(process: Process): void {
    const survivors = this.memory.spaces.copiesOf(process);
    process.backing.forEach((backing, page) => {
      if (!survivors.some((copy) => copy.backing[page] === backing)) this.policy.remove(backing);
    });
  }

  /**
   * A new run of the policy is shown the pages that remain: the load and the last use of each, in their true order.
   * That is all that FIFO and LRU know; other policies lose some history.
   */
  private restart(): void {
    const { memory, loadTimes, useTimes } = this;
    const history: { time: number; backing: number }[] = [];
    for (let frame = 0; frame < this.frames; frame++) {
      const backing = this.policy.pageIn(frame);
      if (backing === NONE || !memory.isResident(backing)) continue;
      for (const time of new Set([loadTimes[backing], useTimes[backing]])) history.push({ time, backing });
    }
    this.policy = this.newPolicy();
    for (const { backing } of history.sort((a, b) => a.time - b.time)) this.step(backing, memory.dirty[backing]);
  }

  private step(backing: number, write: number): void {
    const { policy } = this;
    if (policy.frameOf(backing) === NONE) this.loadTimes[backing] = policy.now;
    this.useTimes[backing] = policy.now;
    this.previous = this.latest;
    this.latest = backing;
    policy.step(backing, write);
  }

  private newPolicy(): PlainMemory {
    return new PlainMemory(this.traceSoFar(), this.allocation.choice, this.frames, {
      evicted: (backing) => this.memory.evict(backing),
      cleaned: (backing) => this.memory.clean(backing),
    });
  }

  /** Stands in for a trace that does not exist yet. It tells the last page used, which MRU asks, and refuses the rest. */
  private traceSoFar(): References {
    const refuse = (): never => {
      throw new Error(`the policy reads the trace, but ${NO_FUTURE}`);
    };
    const pageAt = (key: string | symbol): number => {
      const page = [this.latest, this.previous].find((page) => page !== NONE && key === `${this.useTimes[page]}`);
      return page ?? refuse();
    };
    return {
      pages: this.memory.spaces.capacity,
      ids: new Proxy(new Uint32Array(0), { get: (_, key) => pageAt(key) }),
      flags: new Proxy(new Uint8Array(0), { get: refuse }),
    };
  }
}
