import { FETCH, type References, WRITE } from "@faultcurve/trace";
import { type Process, READABLE, WRITABLE } from "./process.ts";

/** For each page, 1 if the trace fetches instructions from it and never writes it. */
export function codePages({ ids, flags, pages }: References): Uint8Array {
  const uses = new Uint8Array(pages);
  for (let time = 0; time < ids.length; time++) uses[ids[time]] |= flags[time];
  return uses.map((use) => ((use & (FETCH | WRITE)) === FETCH ? 1 : 0));
}

/** Numbers the machine's pages, and knows which processes have each in their address space. */
export class AddressSpaces {
  /** Enough for every process to come to have its own copy of every page. */
  readonly capacity: number;
  /** For each of the machine's pages, its number in the trace, which is the same for all who share it. */
  readonly pageInTrace: Int32Array;
  private readonly sharerCounts: Int32Array;
  /** The running copies of each program. */
  private readonly copies = new Map<References, Process[]>();
  private readonly code = new Map<References, Uint8Array>();
  private numbered = 0;

  constructor(processes: readonly Process[]) {
    this.capacity = processes.reduce((sum, { trace }) => sum + trace.pages, 0);
    this.pageInTrace = new Int32Array(this.capacity);
    this.sharerCounts = new Int32Array(this.capacity);
  }

  isShared(backing: number): boolean {
    return this.sharerCounts[backing] > 1;
  }

  /** The running processes of the same program, itself included: only they can share a page with it. */
  copiesOf({ trace }: Process): Process[] {
    const copies = this.copies.get(trace) ?? [];
    this.copies.set(trace, copies);
    return copies;
  }

  create(process: Process, shareCode: boolean): void {
    const [first] = this.copiesOf(process);
    const shared = shareCode && first ? this.codeOf(process.trace) : undefined;
    for (let page = 0; page < process.trace.pages; page++) {
      this.attach(process, page, shared?.[page] ? first.backing[page] : this.newPage(page));
    }
    this.copiesOf(process).push(process);
  }

  fork(parent: Process, child: Process): void {
    parent.backing.forEach((backing, page) => {
      this.attach(child, page, backing);
      if (parent.rights[page] === WRITABLE) parent.rights[page] = READABLE;
    });
    this.copiesOf(child).push(child);
  }

  /** Gives the process a page of its own in place of a shared one. */
  unshare(process: Process, page: number): void {
    this.sharerCounts[process.backing[page]]--;
    this.attach(process, page, this.newPage(page));
  }

  destroy(process: Process): void {
    for (const backing of process.backing) this.sharerCounts[backing]--;
    const copies = this.copiesOf(process);
    copies.splice(copies.indexOf(process), 1);
  }

  private codeOf(trace: References): Uint8Array {
    const code = this.code.get(trace) ?? codePages(trace);
    this.code.set(trace, code);
    return code;
  }

  private newPage(page: number): number {
    this.pageInTrace[this.numbered] = page;
    return this.numbered++;
  }

  private attach(process: Process, page: number, backing: number): void {
    process.backing[page] = backing;
    this.sharerCounts[backing]++;
  }
}
