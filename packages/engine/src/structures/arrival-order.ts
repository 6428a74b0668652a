import { countBits } from "./bits.ts";

const ABSENT = -1;

/**
 * A set that tells in logarithmic time how many members arrived after a given one. Each arrival takes the next
 * ticket; a bitmap marks the tickets still held, and a Fenwick tree sums its words.
 */
export class ArrivalOrder {
  private readonly ticketOf: Int32Array;
  private readonly holderOf: Int32Array;
  private readonly held: Int32Array;
  private readonly tree: Int32Array;
  private nextTicket = 0;
  private size = 0;

  /** Members are numbers below `universe`. */
  constructor(universe: number) {
    // With twice as many tickets as members, renumbering costs a constant for each arrival.
    const words = (universe >> 4) + 8;
    this.ticketOf = new Int32Array(universe).fill(ABSENT);
    this.holderOf = new Int32Array(32 * words);
    this.held = new Int32Array(words);
    this.tree = new Int32Array(words + 1);
  }

  has(member: number): boolean {
    return this.ticketOf[member] !== ABSENT;
  }

  countAfter(member: number): number {
    const ticket = this.ticketOf[member];
    let upToMember = countBits(this.held[ticket >> 5] << (31 - (ticket & 31)));
    for (let node = ticket >> 5; node > 0; node &= node - 1) upToMember += this.tree[node];
    return this.size - upToMember;
  }

  append(member: number): void {
    if (this.nextTicket === this.holderOf.length) this.renumber();
    this.ticketOf[member] = this.nextTicket;
    this.holderOf[this.nextTicket] = member;
    this.toggle(this.nextTicket++, 1);
  }

  remove(member: number): void {
    this.toggle(this.ticketOf[member], -1);
    this.ticketOf[member] = ABSENT;
  }

  private toggle(ticket: number, change: number): void {
    const { tree } = this;
    this.held[ticket >> 5] ^= 1 << ticket;
    for (let node = (ticket >> 5) + 1; node < tree.length; node += node & -node) tree[node] += change;
    this.size += change;
  }

  private renumber(): void {
    const held = this.held.slice();
    this.held.fill(0);
    this.tree.fill(0);
    this.nextTicket = 0;
    this.size = 0;
    for (let ticket = 0; ticket < this.holderOf.length; ticket++) {
      if ((held[ticket >> 5] & (1 << ticket)) !== 0) this.append(this.holderOf[ticket]);
    }
  }
}
