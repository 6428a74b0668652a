import { doubled, FIRST_ROOM, NONE, Numbers } from "./tables.ts";
import { WeightedTree, WIDTH } from "./weighted-tree.ts";

/** By size, equal holes go by address. */
export type HoleOrder = "address" | "size";

export interface Extent {
  start: number;
  size: number;
}

/** A hole's fields lie together. */
const START = 0;
const SIZE = 1;
const OWNER = 2;
const FIELDS = 4;

/**
 * Free stretches of memory, each with a number and an owner of the caller's. In the tree a hole weighs its size, and
 * its key is where it ends. All but `list` take logarithmic time.
 */
export class Holes {
  private readonly tree = new WeightedTree("maximum");
  private readonly numbers = new Numbers();
  private fields = new Float64Array(FIRST_ROOM);
  private readonly bySize: boolean;

  constructor(order: HoleOrder) {
    this.bySize = order === "size";
  }

  get largest(): number {
    return this.tree.total;
  }

  startOf(hole: number): number {
    return this.fields[hole * FIELDS + START];
  }

  sizeOf(hole: number): number {
    return this.fields[hole * FIELDS + SIZE];
  }

  ownerOf(hole: number): number {
    return this.fields[hole * FIELDS + OWNER] | 0;
  }

  add(start: number, size: number, owner: number): number {
    const hole = this.numbers.take();
    if (hole * FIELDS === this.fields.length) this.fields = doubled(this.fields);
    this.describe(hole, start, size, owner);
    this.link(hole, size, start + size);
    return hole;
  }

  remove(hole: number): void {
    this.tree.remove(hole);
    this.numbers.release(hole);
  }

  /** The hole grows or shrinks, and so passes no other in address. */
  change(hole: number, start: number, size: number, owner: number): void {
    this.describe(hole, start, size, owner);
    if (this.bySize) {
      this.tree.remove(hole);
      this.link(hole, size, start + size);
    } else this.tree.update(hole, size, start + size);
  }

  /** The first in order that has so many bytes, or NONE. */
  first(bytes: number): number {
    const { children, weights, root, height, total } = this.tree;
    if (total < bytes) return NONE;
    let child = root;
    for (let level = height; level >= 0; level--) {
      let entry = child * WIDTH;
      while (weights[entry] < bytes) entry++;
      child = children[entry];
    }
    return child;
  }

  /**
   * In order of address: the first with so many bytes that ends at `address` or later, or NONE. Only the subtree that
   * straddles the address can be entered in vain.
   */
  firstFrom(address: number, bytes: number, node = this.tree.root, level = this.tree.height): number {
    const { children, weights, keys, counts } = this.tree;
    for (let entry = node * WIDTH, end = entry + counts[node]; entry < end; entry++) {
      if (keys[entry] < address || weights[entry] < bytes) continue;
      const found = level === 0 ? children[entry] : this.firstFrom(address, bytes, children[entry], level - 1);
      if (found !== NONE) return found;
    }
    return NONE;
  }

  list(node = this.tree.root, level = this.tree.height): Extent[] {
    const children = [...this.tree.children.subarray(node * WIDTH, node * WIDTH + this.tree.counts[node])];
    return children.flatMap((child) =>
      level > 0 ? this.list(child, level - 1) : { start: this.startOf(child), size: this.sizeOf(child) },
    );
  }

  private describe(hole: number, start: number, size: number, owner: number): void {
    this.fields[hole * FIELDS + START] = start;
    this.fields[hole * FIELDS + SIZE] = size;
    this.fields[hole * FIELDS + OWNER] = owner;
  }

  /** An entry of a branch has the size and the end of its last hole, if holes go by size, and in any case the end. */
  private link(hole: number, size: number, end: number): void {
    const { tree, bySize } = this;
    const { children, weights, keys, counts } = tree;
    for (let node = tree.root, level = tree.height; ; level--) {
      let entry = node * WIDTH;
      // A hole that comes after all others goes down the last branch.
      const last = entry + counts[node] - Math.sign(level);
      if (bySize) while (entry < last && weights[entry] < size) entry++;
      while (entry < last && keys[entry] < end && (!bySize || weights[entry] === size)) entry++;
      if (level === 0) {
        tree.insert(node, entry - node * WIDTH, hole, size, end);
        return;
      }
      node = children[entry];
    }
  }
}
