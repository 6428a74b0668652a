import { doubled, FIRST_ROOM, Numbers } from "./tables.ts";

/** The most entries in a node. They lie side by side, so a step down the tree reads few lines of the cache. */
export const WIDTH = 16;

/**
 * A B-tree of numbered items, in an order that its user decides. An item has a weight and a key. An entry of a branch
 * has the total of the weights below it, which is their sum or their maximum, and the last key there.
 *
 * A node's entries start at node × WIDTH. It splits when full and goes when empty, so the height stays within the
 * logarithm of the number of insertions.
 */
export class WeightedTree {
  root: number;
  /** The branches above each leaf. */
  height = 0;
  total = 0;
  counts = new Int32Array(FIRST_ROOM);
  /** An item, or in a branch a node. */
  children = new Int32Array(2 * WIDTH);
  weights = new Float64Array(2 * WIDTH);
  keys = new Float64Array(2 * WIDTH);
  private parents = new Int32Array(FIRST_ROOM);
  private leaves = new Int32Array(FIRST_ROOM);
  private readonly nodes = new Numbers();
  private readonly sums: boolean;

  constructor(totals: "sum" | "maximum") {
    this.sums = totals === "sum";
    this.root = this.newNode();
  }

  /** Puts an item at a place in a leaf, from 0. */
  insert(leaf: number, place: number, item: number, weight: number, key: number): void {
    while (item >= this.leaves.length) this.leaves = doubled(this.leaves);
    this.insertInto(leaf, leaf * WIDTH + place, true, item, weight, key);
  }

  insertAfter(earlier: number, item: number, weight: number): void {
    const leaf = this.leaves[earlier];
    this.insert(leaf, this.entryOf(leaf, earlier) - leaf * WIDTH + 1, item, weight, 0);
  }

  update(item: number, weight: number, key: number): void {
    const leaf = this.leaves[item];
    const entry = this.entryOf(leaf, item);
    this.weights[entry] = weight;
    this.keys[entry] = key;
    this.refresh(leaf);
  }

  remove(item: number): void {
    const { counts, parents } = this;
    let node = this.leaves[item];
    let child = item;
    for (; counts[node] === 1 && node !== this.root; node = parents[node]) {
      this.nodes.release(node);
      child = node;
    }
    const end = node * WIDTH + --counts[node];
    for (let entry = this.entryOf(node, child); entry < end; entry++) this.copy(entry + 1, entry);
    this.refresh(node);
    for (; this.height > 0 && counts[this.root] === 1; this.height--) {
      this.nodes.release(this.root);
      this.root = this.children[this.root * WIDTH];
    }
  }

  /** In a tree of sums: the weights of all the items before this one. */
  sumBefore(item: number): number {
    let sum = 0;
    for (let child = item, node = this.leaves[item]; ; child = node, node = this.parents[node]) {
      for (let entry = node * WIDTH; this.children[entry] !== child; entry++) sum += this.weights[entry];
      if (node === this.root) return sum;
    }
  }

  private entryOf(node: number, child: number): number {
    let entry = node * WIDTH;
    while (this.children[entry] !== child) entry++;
    return entry;
  }

  private copy(from: number, to: number): void {
    this.children[to] = this.children[from];
    this.weights[to] = this.weights[from];
    this.keys[to] = this.keys[from];
  }

  private totalOf(node: number): number {
    const { weights } = this;
    const end = node * WIDTH + this.counts[node];
    let total = 0;
    if (this.sums) for (let entry = node * WIDTH; entry < end; entry++) total += weights[entry];
    else for (let entry = node * WIDTH; entry < end; entry++) if (weights[entry] > total) total = weights[entry];
    return total;
  }

  private lastKeyOf(node: number): number {
    return this.keys[node * WIDTH + this.counts[node] - 1];
  }

  /** Only the entries above this node may be stale, so the first that stays the same ends the climb. */
  private refresh(from: number): void {
    for (let node = from; node !== this.root; node = this.parents[node]) {
      const entry = this.entryOf(this.parents[node], node);
      const total = this.totalOf(node);
      const key = this.lastKeyOf(node);
      if (total === this.weights[entry] && key === this.keys[entry]) return;
      this.weights[entry] = total;
      this.keys[entry] = key;
    }
    this.total = this.totalOf(this.root);
  }

  private insertInto(node: number, entry: number, isLeaf: boolean, child: number, weight: number, key: number): void {
    for (let to = node * WIDTH + this.counts[node]++; to > entry; to--) this.copy(to - 1, to);
    this.children[entry] = child;
    this.weights[entry] = weight;
    this.keys[entry] = key;
    (isLeaf ? this.leaves : this.parents)[child] = node;
    this.refresh(node);
    if (this.counts[node] === WIDTH) this.split(node, isLeaf);
  }

  private split(node: number, isLeaf: boolean): void {
    if (node === this.root) {
      this.root = this.newNode();
      this.height++;
      this.insertInto(this.root, this.root * WIDTH, false, node, this.total, this.lastKeyOf(node));
    }
    const upper = this.newNode();
    const half = WIDTH / 2;
    for (let at = 0; at < half; at++) {
      this.copy(node * WIDTH + half + at, upper * WIDTH + at);
      (isLeaf ? this.leaves : this.parents)[this.children[upper * WIDTH + at]] = upper;
    }
    this.counts[node] = this.counts[upper] = half;
    const parent = this.parents[node];
    const entry = this.entryOf(parent, node);
    this.weights[entry] = this.totalOf(node);
    this.keys[entry] = this.lastKeyOf(node);
    this.insertInto(parent, entry + 1, false, upper, this.totalOf(upper), this.lastKeyOf(upper));
  }

  private newNode(): number {
    const node = this.nodes.take();
    if (node === this.counts.length) {
      this.counts = doubled(this.counts);
      this.parents = doubled(this.parents);
    }
    if (node * WIDTH === this.children.length) {
      this.children = doubled(this.children);
      this.weights = doubled(this.weights);
      this.keys = doubled(this.keys);
    }
    this.counts[node] = 0;
    return node;
  }
}
