import { Holes } from "./holes.ts";
import { doubled, FIRST_ROOM, NONE, Numbers } from "./tables.ts";

/** The least power of two, from `least` up, that has so many bytes. */
export function powerHolding(bytes: number, least: number): number {
  let size = least;
  while (size < bytes) size *= 2;
  return size;
}

/**
 * Memory split into halves. Two halves have the numbers 2n and 2n + 1, so tables grow with the blocks and not with
 * memory. Memory that is no power of two is one block for each of its bits, the largest first, and those never merge.
 */
export class Buddies {
  held = 0;
  readonly holes = new Holes("size");
  private readonly pairs = new Numbers();
  private starts = new Float64Array(FIRST_ROOM);
  private sizes = new Float64Array(FIRST_ROOM);
  /** Of a block that is free and whole. */
  private holeOf = new Int32Array(FIRST_ROOM);
  private parents = new Int32Array(FIRST_ROOM);

  constructor(memory: number, least: number) {
    for (let start = 0, size = powerHolding(memory, least); size >= least; size /= 2) {
      if (start + size > memory) continue;
      this.markFree(this.newPair(NONE, start, size));
      start += size;
    }
  }

  get largestHole(): number {
    return this.holes.largest;
  }

  startOf(block: number): number {
    return this.starts[block];
  }

  /** A block of this power of two, or NONE. */
  take(size: number): number {
    const hole = this.holes.first(size);
    if (hole === NONE) return NONE;
    let block = this.holes.ownerOf(hole);
    this.markUsed(block);
    while (this.sizes[block] > size) {
      block = this.newPair(block, this.starts[block], this.sizes[block] / 2);
      this.markFree(block + 1);
    }
    this.held += size;
    return block;
  }

  release(block: number): void {
    this.held -= this.sizes[block];
    let merged = block;
    for (; this.holeOf[merged ^ 1] !== NONE; merged = this.parents[merged]) {
      this.markUsed(merged ^ 1);
      this.pairs.release(merged >> 1);
    }
    this.markFree(merged);
  }

  /** Returns the lower half. */
  private newPair(parent: number, start: number, size: number): number {
    const lower = 2 * this.pairs.take();
    if (lower === this.starts.length) {
      this.starts = doubled(this.starts);
      this.sizes = doubled(this.sizes);
      this.holeOf = doubled(this.holeOf);
      this.parents = doubled(this.parents);
    }
    this.starts[lower] = start;
    this.starts[lower + 1] = start + size;
    this.sizes[lower] = this.sizes[lower + 1] = size;
    this.parents[lower] = this.parents[lower + 1] = parent;
    return lower;
  }

  private markFree(block: number): void {
    this.holeOf[block] = this.holes.add(this.starts[block], this.sizes[block], block);
  }

  private markUsed(block: number): void {
    this.holes.remove(this.holeOf[block]);
    this.holeOf[block] = NONE;
  }
}
