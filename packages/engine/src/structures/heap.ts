/** A min-heap of the numbers below `items`, whose keys can change in place. */
export class Heap {
  private readonly itemAt: Int32Array;
  private readonly keyAt: Float64Array;
  private readonly placeOf: Int32Array;
  private size = 0;

  constructor(items: number) {
    this.itemAt = new Int32Array(items);
    this.keyAt = new Float64Array(items);
    this.placeOf = new Int32Array(items).fill(-1);
  }

  least(): number {
    return this.itemAt[0];
  }

  keyOf(item: number): number {
    return this.keyAt[this.placeOf[item]];
  }

  /** Adds the item, or changes its key. */
  set(item: number, key: number): void {
    const start = this.placeOf[item] < 0 ? this.size++ : this.placeOf[item];
    const risen = this.rise(start, key);
    this.put(risen === start ? this.sink(start, key) : risen, item, key);
  }

  /** Moves a hole up to where `key` belongs. */
  private rise(hole: number, key: number): number {
    let place = hole;
    for (let parent = (place - 1) >> 1; place > 0 && this.keyAt[parent] > key; parent = (place - 1) >> 1) {
      this.put(place, this.itemAt[parent], this.keyAt[parent]);
      place = parent;
    }
    return place;
  }

  /** Moves a hole down to where `key` belongs. */
  private sink(hole: number, key: number): number {
    let place = hole;
    for (let child = 2 * place + 1; child < this.size; child = 2 * place + 1) {
      if (child + 1 < this.size && this.keyAt[child + 1] < this.keyAt[child]) child++;
      if (this.keyAt[child] >= key) break;
      this.put(place, this.itemAt[child], this.keyAt[child]);
      place = child;
    }
    return place;
  }

  private put(place: number, item: number, key: number): void {
    this.itemAt[place] = item;
    this.keyAt[place] = key;
    this.placeOf[item] = place;
  }
}
