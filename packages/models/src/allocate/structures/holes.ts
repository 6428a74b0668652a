import { doubled, FIRST_ROOM, NONE, Numbers } from "./tables.ts";
import { Treap } from "./treap.ts";

/** By size, equal holes go by address. */
export type HoleOrder = "address" | "size";

export interface Extent {
  start: number;
  size: number;
}

/** Free stretches of memory, each with a number and an owner of the caller's. All but `list` take logarithmic time. */
export class Holes {
  private readonly tree = new Treap("maximum", FIRST_ROOM);
  private readonly numbers = new Numbers();
  private starts = new Float64Array(FIRST_ROOM);
  private owners = new Int32Array(FIRST_ROOM);
  private readonly bySize: boolean;

  constructor(order: HoleOrder) {
    this.bySize = order === "size";
  }

  get largest(): number {
    return this.tree.total[this.tree.root];
  }

  startOf(hole: number): number {
    return this.starts[hole];
  }

  sizeOf(hole: number): number {
    return this.tree.weight[hole];
  }

  ownerOf(hole: number): number {
    return this.owners[hole];
  }

  add(start: number, size: number, owner: number): number {
    const hole = this.numbers.take();
    if (hole === this.starts.length) {
      this.tree.grow();
      this.starts = doubled(this.starts);
      this.owners = doubled(this.owners);
    }
    this.starts[hole] = start;
    this.owners[hole] = owner;
    this.link(hole, size);
    return hole;
  }

  remove(hole: number): void {
    this.tree.detach(hole);
    this.numbers.release(hole);
  }

  /** The hole grows or shrinks, and so passes no other in address. */
  change(hole: number, start: number, size: number, owner: number): void {
    this.starts[hole] = start;
    this.owners[hole] = owner;
    if (this.bySize) {
      this.tree.detach(hole);
      this.link(hole, size);
    } else this.tree.setWeight(hole, size);
  }

  /** The first in order that has so many bytes, or NONE. */
  first(bytes: number): number {
    return this.largest < bytes ? NONE : this.firstUnder(this.tree.root, bytes);
  }

  /** In order of address: the first with so many bytes that ends at `address` or later, or NONE. */
  firstFrom(address: number, bytes: number): number {
    const { left, right, weight, total, root } = this.tree;
    // The lowest node seen that is late enough, and that fits or has one that fits to its right.
    let found = NONE;
    for (let at = root; total[at] >= bytes; ) {
      if (this.starts[at] + weight[at] < address) at = right[at];
      else {
        if (weight[at] >= bytes || total[right[at]] >= bytes) found = at;
        at = left[at];
      }
    }
    return found === NONE || weight[found] >= bytes ? found : this.firstUnder(right[found], bytes);
  }

  list(top = this.tree.root): Extent[] {
    if (top === NONE) return [];
    const own = { start: this.starts[top], size: this.sizeOf(top) };
    return [...this.list(this.tree.left[top]), own, ...this.list(this.tree.right[top])];
  }

  private firstUnder(top: number, bytes: number): number {
    const { left, right, weight, total } = this.tree;
    for (let at = top; ; ) {
      if (total[left[at]] >= bytes) at = left[at];
      else if (weight[at] >= bytes) return at;
      else at = right[at];
    }
  }

  private link(hole: number, size: number): void {
    const { starts, bySize } = this;
    const { left, right, weight, root } = this.tree;
    const start = starts[hole];
    let parent = NONE;
    let onLeft = false;
    for (let at = root; at !== NONE; at = onLeft ? left[at] : right[at]) {
      parent = at;
      onLeft = bySize && size !== weight[at] ? size < weight[at] : start < starts[at];
    }
    this.tree.attach(hole, size, parent, onLeft);
  }
}
