import { NONE } from "@faultcurve/engine";
import type { Times } from "../shared/times.ts";
import { AddressSpaces } from "./address-spaces.ts";
import { Cpu, Device } from "./hardware.ts";
import { type Process, READABLE, UNMAPPED, WRITABLE } from "./process.ts";
import { Timeline } from "./timeline.ts";

/**
 * The machine's frames: which pages are resident, which process each is charged to, and the I/O that moves them.
 * It decides nothing. `page` is a page of a process's trace, and `backing` the machine's page behind it.
 */
export class Memory {
  readonly cpu = new Cpu();
  readonly device = new Device();
  readonly spaces: AddressSpaces;
  readonly timeline: Timeline;
  readonly times: Times;
  /** When the read of each resident page ends. */
  readonly arrivals: Float64Array;
  readonly dirty: Uint8Array;
  used = 0;
  private readonly processes: readonly Process[];
  private readonly owners: Int32Array;
  private readonly keepsUnmapped: boolean;
  /** The pages so far in a request for many, or NONE if each page is a request. */
  private batched = NONE;

  /** With `keepsUnmapped`, a shared page stays while it is in any address space, even if no process has it mapped. */
  constructor(processes: readonly Process[], times: Times, keepsUnmapped: boolean) {
    this.processes = processes;
    this.times = times;
    this.keepsUnmapped = keepsUnmapped;
    this.spaces = new AddressSpaces(processes);
    this.timeline = new Timeline(processes, times.access);
    this.arrivals = new Float64Array(this.spaces.capacity);
    this.dirty = new Uint8Array(this.spaces.capacity);
    this.owners = new Int32Array(this.spaces.capacity).fill(NONE);
  }

  isResident(backing: number): boolean {
    return this.owners[backing] !== NONE;
  }

  /** Maps a page, in a new frame unless it is resident. A page is writable only once it is dirty. */
  map(process: Process, page: number, write: number): void {
    const backing = process.backing[page];
    if (!this.isResident(backing)) this.charge(backing, process.index);
    process.rights[page] = write ? WRITABLE : READABLE;
    this.dirty[backing] |= write;
  }

  read(backing: number): void {
    this.arrivals[backing] = this.transfer(this.times.fault);
  }

  /** The frame passes to another process that holds the page, or else is freed. */
  unmap(process: Process, page: number): void {
    const backing = process.backing[page];
    process.rights[page] = UNMAPPED;
    if (this.owners[backing] !== process.index) return;
    const heir = this.spaces.isShared(backing) ? this.heirOf(process, page) : undefined;
    if (heir) this.charge(backing, heir.index);
    else this.free(backing);
  }

  /** Takes a page from every process at once. */
  evict(backing: number): void {
    const owner = this.processes[this.owners[backing]];
    const page = this.spaces.pageInTrace[backing];
    owner.rights[page] = UNMAPPED;
    if (this.spaces.isShared(backing)) {
      for (const copy of this.spaces.copiesOf(owner)) if (copy.backing[page] === backing) copy.rights[page] = UNMAPPED;
    }
    this.free(backing);
  }

  /** Writes a resident page back if it is dirty, and leaves it resident. */
  clean(backing: number): void {
    if (!this.dirty[backing]) return;
    const owner = this.processes[this.owners[backing]];
    const page = this.spaces.pageInTrace[backing];
    if (owner.rights[page] === WRITABLE) owner.rights[page] = READABLE;
    this.dirty[backing] = 0;
    owner.result.writeBacks++;
    this.transfer(this.times.write);
  }

  /** Drops every page of a process. Only those that another process still needs are written back. */
  exit(process: Process): void {
    process.backing.forEach((backing, page) => {
      if (!this.spaces.isShared(backing)) this.dirty[backing] = 0;
      this.unmap(process, page);
    });
    this.spaces.destroy(process);
  }

  /** Makes one request of all the reads or writes that `work` causes. */
  inOneRequest(work: () => void): void {
    this.batched = 0;
    work();
    this.batched = NONE;
  }

  private transfer(alone: number): number {
    const follows = this.batched !== NONE && this.batched++ > 0;
    return this.device.request(this.cpu.now, follows ? Math.min(alone, this.times.transfer) : alone);
  }

  private heirOf(process: Process, page: number): Process | undefined {
    const backing = process.backing[page];
    const holds = (copy: Process): boolean => this.keepsUnmapped || copy.rights[page] !== UNMAPPED;
    return this.spaces
      .copiesOf(process)
      .find((copy) => copy !== process && copy.backing[page] === backing && holds(copy));
  }

  private free(backing: number): void {
    this.clean(backing);
    this.charge(backing, NONE);
  }

  private charge(backing: number, owner: number): void {
    const { now } = this.cpu;
    const previous = this.owners[backing];
    this.timeline.advanceTo(now);
    if (previous === NONE) this.used++;
    else this.processes[previous].changeHeld(-1, now);
    if (owner === NONE) this.used--;
    else this.processes[owner].changeHeld(1, now);
    this.owners[backing] = owner;
  }
}
