const ENTRY = 3;
const ITEM = 0;
const KEY = 1;
const TIE = 2;

/** A min-heap of the numbers below `items`, by a key and then a tie-breaker, both of which can change in place. */
export class Heap {
  /** Keys are often times, which outgrow 32 bits. */
  private readonly entries: Float64Array;
  private readonly placeOf: Int32Array;
  private size = 0;

  constructor(items: number) {
    this.entries = new Float64Array(items * ENTRY);
    this.placeOf = new Int32Array(items).fill(-1);
  }

  least(): number {
    return this.entries[ITEM] | 0;
  }

  keyOf(item: number): number {
    return this.entries[this.placeOf[item] * ENTRY + KEY];
  }

  /** The least key that any other item was given; Infinity if there is no other. */
  leastKeyBesides(item: number): number {
    const { entries, size } = this;
    if (this.least() !== item) return entries[KEY];
    if (size === 1) return Number.POSITIVE_INFINITY;
    return Math.min(entries[ENTRY + KEY], entries[Math.min(2, size - 1) * ENTRY + KEY]);
  }

  /** Adds the item, or changes its key. */
  set(item: number, key: number, tie = 0): void {
    const start = this.placeOf[item] < 0 ? this.size++ : this.placeOf[item];
    const risen = this.rise(start, key, tie);
    this.put(risen === start ? this.sink(start, key, tie) : risen, item, key, tie);
  }

  /**
   * The least item by its present key and tie-breaker, where those may have risen since they were set. Only items
   * that reach the top are brought up to date, so a hit need not touch the heap.
   */
  leastNow(keyOf: (item: number) => number, tieOf: (item: number) => number): number {
    for (;;) {
      const item = this.least();
      const key = keyOf(item);
      const tie = tieOf(item);
      if (!this.precedes(0, key, tie)) return item;
      this.put(this.sink(0, key, tie), item, key, tie);
    }
  }

  private precedes(place: number, key: number, tie: number): boolean {
    const held = this.entries[place * ENTRY + KEY];
    return held < key || (held === key && this.entries[place * ENTRY + TIE] < tie);
  }

  /** Moves a hole up to where the key belongs. */
  private rise(hole: number, key: number, tie: number): number {
    let place = hole;
    for (; place > 0 && !this.precedes((place - 1) >> 1, key, tie); place = (place - 1) >> 1) {
      this.move((place - 1) >> 1, place);
    }
    return place;
  }

  /** Moves a hole down to where the key belongs. */
  private sink(hole: number, key: number, tie: number): number {
    const { entries } = this;
    let place = hole;
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.precedes(child + 1, entries[child * ENTRY + KEY], entries[child * ENTRY + TIE]))
        child++;
      if (!this.precedes(child, key, tie)) break;
      this.move(child, place);
      place = child;
    }
    return place;
  }

  private move(from: number, to: number): void {
    const { entries } = this;
    this.put(to, entries[from * ENTRY + ITEM] | 0, entries[from * ENTRY + KEY], entries[from * ENTRY + TIE]);
  }

  private put(place: number, item: number, key: number, tie: number): void {
    this.entries[place * ENTRY + ITEM] = item;
    this.entries[place * ENTRY + KEY] = key;
    this.entries[place * ENTRY + TIE] = tie;
    this.placeOf[item] = place;
  }
}
