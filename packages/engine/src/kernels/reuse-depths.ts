// A reuse is the stretch of moments strictly between two references to a page. Taking reuses in order of their
// ends, OPT with k frames keeps one (a hit) exactly when fewer than k - 1 kept reuses cover each of its moments.
// The hits in k frames are among those in k + 1, so each reuse's depth can be found by bisecting on k.

/** Reuse i covers the cells from `start[i]` up to but not including `end[i]`. Ends never fall; cell 0 is unused. */
export interface Reuses {
  start: Int32Array;
  end: Int32Array;
  /** Where its depth goes. */
  time: Int32Array;
}

/** Reuses `from` to `to`, whose depths lie between `least` and `most`. */
class Problem {
  from = 0;
  to = 0;
  least = 0;
  most = 0;
  cells = 0;
  /** For each cell, how many reuses of smaller depth cover it. */
  load = new Int32Array(0);

  /** Makes room for up to `cells`, and leaves the loads as they happen to be. */
  pose(from: number, to: number, least: number, most: number, cells: number): this {
    this.from = from;
    this.to = to;
    this.least = least;
    this.most = most;
    this.cells = cells;
    if (this.load.length < cells + 2) this.load = new Int32Array(Math.max(cells + 2, 2 * this.load.length));
    return this;
  }
}

const HIT = 0;
const MISS = 1;

/** The nearest live cell at or before `cell`, by union-find with path halving. */
function liveCell(link: Int32Array, cell: number): number {
  let at = cell;
  while (link[at] !== at) {
    link[at] = link[link[at]];
    at = link[at];
  }
  return at;
}

class Bisection {
  /** A problem reads its reuses from one of these by the parity of its level, and its halves get the other. */
  private readonly reuses: [Reuses, Reuses];
  private readonly depths: Int32Array;
  private readonly outcome: Uint8Array;
  /** Two words a cell, for whichever step is running. */
  private readonly scratch: [Int32Array, Int32Array];
  private readonly boundaries: Uint8Array;
  /** By level and side, used again and again: most problems are too small to be worth an allocation. */
  private readonly halves: Problem[] = [];

  constructor(reuses: Reuses, count: number, cells: number, depths: Int32Array) {
    const spare = { start: new Int32Array(count), end: new Int32Array(count), time: new Int32Array(count) };
    this.reuses = [reuses, spare];
    this.depths = depths;
    this.outcome = new Uint8Array(count);
    this.scratch = [new Int32Array(cells + 1), new Int32Array(cells + 1)];
    this.boundaries = new Uint8Array(cells + 1);
  }

  solve(problem: Problem, level: number): void {
    const { from, to, least, most } = problem;
    const reuses = this.reuses[level & 1];
    if (least === most || from === to) {
      for (let reuse = from; reuse < to; reuse++) this.depths[reuses.time[reuse]] = least;
      return;
    }
    // Depths crowd towards the top of the stack, so the geometric mean halves them better than the middle would.
    const frames = Math.sqrt(least * most) | 0;
    const split = from + this.decide(problem, reuses, frames - 1);
    const hits = this.half(2 * level + HIT, problem, from, split, least, frames);
    const misses = this.half(2 * level + MISS, problem, split, to, frames + 1, most);
    this.markEnds(problem, reuses);
    this.squeeze(problem, hits, misses);
    this.partition(problem, reuses, this.reuses[~level & 1], split);
    this.solve(hits, level + 1);
    this.solve(misses, level + 1);
  }

  private half(slot: number, parent: Problem, from: number, to: number, least: number, most: number): Problem {
    if (slot === this.halves.length) this.halves.push(new Problem());
    return this.halves[slot].pose(from, to, least, most, Math.min(2 * (to - from), parent.cells));
  }

  /**
   * The greedy pass; returns the number of hits. A cell is live while its load exceeds that of every later cell,
   * and `drop` holds by how much it exceeds the next live one. `full` is the last cell at capacity.
   */
  private decide({ from, to, load }: Problem, { start, end }: Reuses, capacity: number): number {
    const { outcome } = this;
    const link = this.scratch[0];
    const drop = this.scratch[1];
    let full = 0;
    let newest = 0;
    let newestLoad = capacity;
    let hits = 0;
    link[0] = 0;
    for (let reuse = from; reuse < to; reuse++) {
      for (; newest + 1 < end[reuse]; newest++) {
        const arriving = load[newest + 1];
        let live = newest;
        while (newestLoad <= arriving) {
          link[live] = live - 1;
          live = liveCell(link, live - 1);
          newestLoad += drop[live];
        }
        drop[live] = newestLoad - arriving;
        link[newest + 1] = newest + 1;
        newestLoad = arriving;
      }
      outcome[reuse] = start[reuse] > full ? HIT : MISS;
      if (start[reuse] <= full) continue;
      hits++;
      newestLoad++;
      const before = liveCell(link, start[reuse] - 1);
      if (--drop[before] > 0) continue;
      link[before] = before - 1;
      while (link[full] !== full) full++;
    }
    return hits;
  }

  /** Marks in `boundaries` where each half's reuses start or end, and in the hits' scratch how their cover changes. */
  private markEnds({ from, to, cells }: Problem, { start, end }: Reuses): void {
    const { boundaries, outcome } = this;
    const coverChange = this.scratch[HIT];
    for (let cell = 0; cell <= cells; cell++) coverChange[cell] = 0;
    for (let reuse = from; reuse < to; reuse++) {
      const side = outcome[reuse];
      boundaries[start[reuse]] |= 1 << side;
      boundaries[end[reuse]] |= 1 << side;
      coverChange[start[reuse]] += 1 - side;
      coverChange[end[reuse]] -= 1 - side;
    }
  }

  /**
   * Merges, for each half, the cells between its own endpoints into one that keeps their greatest load. The
   * misses carry the hits as load too. Clears the marks, and leaves each half's new cell numbers in its scratch array.
   */
  private squeeze({ cells, load }: Problem, hits: Problem, misses: Problem): void {
    const { boundaries } = this;
    const hitCell = this.scratch[HIT];
    const missCell = this.scratch[MISS];
    let covering = 0;
    let hitCells = 0;
    let missCells = 0;
    let hitPeak = 0;
    let missPeak = 0;
    for (let cell = 1; cell <= cells; cell++) {
      const opensHit = boundaries[cell] & 1;
      const opensMiss = boundaries[cell] >> 1;
      boundaries[cell] = 0;
      covering += hitCell[cell];
      hitCells += opensHit;
      missCells += opensMiss;
      hitCell[cell] = hitCells;
      missCell[cell] = missCells;
      // A boundary restarts the peak from 0: the mask is all zeros there and all ones elsewhere.
      hitPeak = larger(hitPeak & (opensHit - 1), load[cell]);
      missPeak = larger(missPeak & (opensMiss - 1), load[cell] + covering);
      hits.load[hitCells] = hitPeak;
      misses.load[missCells] = missPeak;
    }
    hits.cells = hitCells;
    misses.cells = missCells;
  }

  /** Moves the hits before `split` and the misses after it, each in their old order and with their new cells. */
  private partition({ from, to }: Problem, reuses: Reuses, moved: Reuses, split: number): void {
    const { outcome, scratch } = this;
    let hit = from;
    let miss = split;
    for (let reuse = from; reuse < to; reuse++) {
      const side = outcome[reuse];
      const target = hit + ((miss - hit) & -side);
      moved.start[target] = scratch[side][reuses.start[reuse]];
      moved.end[target] = scratch[side][reuses.end[reuse]];
      moved.time[target] = reuses.time[reuse];
      hit += 1 - side;
      miss += side;
    }
  }
}

/** Math.max without its branch, which the processor cannot predict here. */
function larger(a: number, b: number): number {
  return a - ((a - b) & ((a - b) >> 31));
}

/** Writes the OPT depth of each of the first `count` reuses into `depths`. Overwrites `reuses`. */
export function solveReuseDepths(
  reuses: Reuses,
  count: number,
  cells: number,
  pages: number,
  depths: Int32Array,
): void {
  const whole = new Problem().pose(0, count, 2, pages, cells);
  new Bisection(reuses, count, cells, depths).solve(whole, 0);
}
