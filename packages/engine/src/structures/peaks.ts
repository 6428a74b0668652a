import { NONE } from "./lists.ts";

const FAN_BITS = 4;
const FAN = 1 << FAN_BITS;
const ROOT = 1;

/**
 * A row of numbers, at first all 0, that finds the nearest greater one to the left. Above the row stands a tree in
 * which no node is less than its children. Lowering a number leaves the tree too high, until a search is misled by it.
 */
export class Peaks {
  /** The children of node n are the FAN nodes from FAN × n. The row is the last level. */
  private readonly nodes: Int32Array;
  private readonly firstLeaf: number;

  /** Places run from 0 to `last`. */
  constructor(last: number) {
    let firstLeaf = FAN;
    while (firstLeaf <= last) firstLeaf *= FAN;
    this.firstLeaf = firstLeaf;
    // The upper levels leave gaps, which are never touched and so take no memory.
    this.nodes = new Int32Array(firstLeaf + last + FAN);
  }

  get(place: number): number {
    return this.nodes[this.firstLeaf + place];
  }

  lower(place: number, value: number): void {
    this.nodes[this.firstLeaf + place] = value;
  }

  raise(place: number, value: number): void {
    const { nodes } = this;
    for (let node = this.firstLeaf + place; node >= ROOT && nodes[node] < value; node >>= FAN_BITS) nodes[node] = value;
  }

  /** Brings the tree down to nothing. Each place that is not 0 must then be lowered to 0, and may be raised again. */
  flatten(): void {
    let last = this.nodes.length >> FAN_BITS;
    for (let first = this.firstLeaf >> FAN_BITS; first >= ROOT; first >>= FAN_BITS, last >>= FAN_BITS) {
      this.nodes.fill(0, first, Math.min(last + 1, 2 * first));
    }
  }

  /** The last place before `place` that holds more than `floor`, or NONE. */
  lastAbove(place: number, floor: number): number {
    const { nodes, firstLeaf } = this;
    // No place from the first under `node` up to `place` is above the floor.
    for (let node = firstLeaf + place; node !== ROOT; ) {
      const firstSibling = node & -FAN;
      do node--;
      while (node >= firstSibling && nodes[node] <= floor);
      if (node < firstSibling) node = firstSibling >> FAN_BITS;
      else {
        node = this.descend(node, floor);
        if (node >= firstLeaf) return node - firstLeaf;
      }
    }
    return NONE;
  }

  /** Follows the last child above `floor` to a leaf, or to a node that proves too high, which it corrects. */
  private descend(from: number, floor: number): number {
    const { nodes, firstLeaf } = this;
    let node = from;
    while (node < firstLeaf) {
      const firstChild = node << FAN_BITS;
      let child = firstChild + FAN - 1;
      let peak = 0;
      for (; child >= firstChild && nodes[child] <= floor; child--) peak = Math.max(peak, nodes[child]);
      if (child < firstChild) {
        nodes[node] = peak;
        break;
      }
      node = child;
    }
    return node;
  }
}
