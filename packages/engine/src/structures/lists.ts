export const NONE = -1;

/** A node lies in one cache line, as a rule. A sentinel has its list's size in place of an owner. */
const NODE = 3;
const OLDER = 0;
const NEWER = 1;
const OWNER = 2;
const SIZE = 2;

/**
 * Doubly linked lists over the numbers below `items`, as index arrays. An item is in at most one list.
 * Each list is a ring through a sentinel, and runs from its oldest item to its newest.
 */
export class Lists {
  private readonly items: number;
  /** An owner is the list's number plus 1, so that a new array needs no filling. */
  private readonly nodes: Int32Array;

  constructor(items: number, lists = 1) {
    this.items = items;
    this.nodes = new Int32Array(NODE * (items + lists));
    for (let sentinel = items; sentinel < items + lists; sentinel++) join(this.nodes, sentinel, sentinel);
  }

  size(list = 0): number {
    return this.nodes[NODE * (this.items + list) + SIZE];
  }

  /** The list that holds the item, or NONE. */
  listOf(item: number): number {
    return this.nodes[NODE * item + OWNER] - 1;
  }

  /** The list must not be empty. */
  oldest(list = 0): number {
    return this.nodes[NODE * (this.items + list) + NEWER];
  }

  /** The next item towards the newest of its list, or NONE. */
  newerThan(item: number): number {
    const newer = this.nodes[NODE * item + NEWER];
    return newer < this.items ? newer : NONE;
  }

  /** 1 for the newest of its list, and so on. It walks the list, so it is only for display. */
  rank(item: number): number {
    let rank = 0;
    for (let at = item; at !== NONE; at = this.newerThan(at)) rank++;
    return rank;
  }

  /** Takes the oldest item out of a list that is not empty. */
  shift(list = 0): number {
    const item = this.oldest(list);
    this.remove(item);
    return item;
  }

  /** Makes the item the newest of a list, wherever it was. */
  push(item: number, list = 0): void {
    const { nodes, items } = this;
    const node = NODE * item;
    const from = nodes[node + OWNER] - 1;
    const sentinel = items + list;
    if (from !== NONE) join(nodes, nodes[node + OLDER], nodes[node + NEWER]);
    join(nodes, nodes[NODE * sentinel + OLDER], item);
    join(nodes, item, sentinel);
    // Most hits move an item within its list.
    if (from === list) return;
    if (from !== NONE) nodes[NODE * (items + from) + SIZE]--;
    nodes[node + OWNER] = list + 1;
    nodes[NODE * sentinel + SIZE]++;
  }

  /** The item must be in a list. */
  remove(item: number): void {
    const { nodes } = this;
    const node = NODE * item;
    join(nodes, nodes[node + OLDER], nodes[node + NEWER]);
    nodes[NODE * (this.items + nodes[node + OWNER] - 1) + SIZE]--;
    nodes[node + OWNER] = 0;
  }

  /** Removes the item, which may be NONE, if it is in a list. Says whether it was. */
  discard(item: number): boolean {
    const listed = item !== NONE && this.listOf(item) !== NONE;
    if (listed) this.remove(item);
    return listed;
  }
}

function join(nodes: Int32Array, older: number, newer: number): void {
  nodes[NODE * older + NEWER] = newer;
  nodes[NODE * newer + OLDER] = older;
}
