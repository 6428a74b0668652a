import { scramble } from "@faultcurve/core";
import { doubled, NONE } from "./tables.ts";

/**
 * A balanced tree over numbered nodes, whose order its user decides. Each node has a weight, and the total of its
 * subtree: their sum or their maximum. Priorities are a hash of the order of arrival, so no trace can unbalance it.
 */
export class Treap {
  root = NONE;
  left: Int32Array;
  right: Int32Array;
  parent: Int32Array;
  weight: Float64Array;
  total: Float64Array;
  private priority: Int32Array;
  private arrivals = 0;
  private readonly sums: boolean;

  constructor(totals: "sum" | "maximum", room: number) {
    this.sums = totals === "sum";
    this.left = new Int32Array(room);
    this.right = new Int32Array(room);
    this.parent = new Int32Array(room);
    this.priority = new Int32Array(room);
    this.weight = new Float64Array(room);
    this.total = new Float64Array(room);
  }

  grow(): void {
    this.left = doubled(this.left);
    this.right = doubled(this.right);
    this.parent = doubled(this.parent);
    this.priority = doubled(this.priority);
    this.weight = doubled(this.weight);
    this.total = doubled(this.total);
  }

  /** Hangs a node in an empty place below `parent`. */
  attach(node: number, weight: number, parent: number, onLeft: boolean): void {
    const { priority } = this;
    this.left[node] = this.right[node] = NONE;
    this.parent[node] = parent;
    this.total[node] = 0;
    priority[node] = scramble(++this.arrivals);
    if (parent === NONE) this.root = node;
    else (onLeft ? this.left : this.right)[parent] = node;
    this.setWeight(node, weight);
    while (this.parent[node] !== NONE && priority[node] > priority[this.parent[node]]) this.lift(node);
  }

  attachAfter(node: number, weight: number, earlier: number): void {
    let parent = this.right[earlier];
    if (parent === NONE) this.attach(node, weight, earlier, false);
    else {
      while (this.left[parent] !== NONE) parent = this.left[parent];
      this.attach(node, weight, parent, true);
    }
  }

  detach(node: number): void {
    const { left, right, priority } = this;
    while (left[node] !== NONE && right[node] !== NONE)
      this.lift(priority[left[node]] > priority[right[node]] ? left[node] : right[node]);
    const parent = this.parent[node];
    this.replace(parent, node, left[node] | right[node]);
    this.refreshFrom(parent);
  }

  setWeight(node: number, weight: number): void {
    this.weight[node] = weight;
    this.refreshFrom(node);
  }

  /** In a tree of sums: the weights of all the nodes before this one. */
  sumBefore(node: number): number {
    const { left, right, parent, total } = this;
    let sum = total[left[node]];
    for (let at = node; parent[at] !== NONE; at = parent[at])
      if (right[parent[at]] === at) sum += total[parent[at]] - total[at];
    return sum;
  }

  private totalOf(node: number): number {
    const { total } = this;
    const own = this.weight[node];
    const before = total[this.left[node]];
    const after = total[this.right[node]];
    return this.sums ? own + before + after : Math.max(own, before, after);
  }

  /** Only the totals from this node up may be stale, so the first that stays the same ends the climb. */
  private refreshFrom(node: number): void {
    for (let at = node; at !== NONE; at = this.parent[at]) {
      const total = this.totalOf(at);
      if (total === this.total[at]) return;
      this.total[at] = total;
    }
  }

  private replace(parent: number, child: number, other: number): void {
    if (parent === NONE) this.root = other;
    else if (this.left[parent] === child) this.left[parent] = other;
    else this.right[parent] = other;
    if (other !== NONE) this.parent[other] = parent;
  }

  /** Rotates a node above its parent. */
  private lift(node: number): void {
    const above = this.parent[node];
    const inner = this.left[above] === node ? this.right : this.left;
    this.replace(this.parent[above], above, node);
    this.replace(above, node, inner[node]);
    inner[node] = above;
    this.parent[above] = node;
    this.total[node] = this.total[above];
    this.total[above] = this.totalOf(above);
  }
}
