import { type Allocator, type Heap, powerOfTwo, roundUp } from "../allocator.ts";
import { Buddies, powerHolding } from "../structures/buddies.ts";
import type { Extent } from "../structures/holes.ts";
import { NONE } from "../structures/tables.ts";

const parameters = { least: powerOfTwo("The smallest block").or(16) };

class BuddyHeap implements Heap {
  private readonly buddies: Buddies;
  private readonly blocks: Int32Array;
  private readonly memory: number;
  private readonly least: number;
  private smallestAsked = Number.MAX_SAFE_INTEGER;

  constructor(memory: number, slots: number, least: number) {
    this.buddies = new Buddies(memory, least);
    this.blocks = new Int32Array(slots);
    this.memory = memory;
    this.least = least;
  }

  get held(): number {
    return this.buddies.held;
  }

  get largestHole(): number {
    return this.buddies.largestHole;
  }

  /** The bits of memory below the smallest block asked for are blocks that no request could use. */
  get sameBelow(): number {
    return roundUp(this.memory + 1, this.smallestAsked);
  }

  spanOf(bytes: number): number {
    return powerHolding(bytes, this.least);
  }

  allocate(slot: number, bytes: number): boolean {
    const size = this.spanOf(bytes);
    this.smallestAsked = Math.min(this.smallestAsked, size);
    this.blocks[slot] = this.buddies.take(size);
    return this.blocks[slot] !== NONE;
  }

  free(slot: number): void {
    this.buddies.release(this.blocks[slot]);
  }

  listHoles(): Extent[] {
    return this.buddies.holes.list();
  }

  addressOf(slot: number): number {
    return this.buddies.startOf(this.blocks[slot]);
  }
}

/** Splits the lowest free block of the smallest size that fits, and keeps the lower half. */
export const buddy: Allocator<typeof parameters> = {
  name: "buddy",
  parameters,
  create: (memory, slots, { least }) => new BuddyHeap(memory, slots, least),
};
