export const MAY_READ = 1;
export const MAY_WRITE = 2;
export const MAY_RUN = 4;

/** Their order is part of the .fct format. */
export const SOURCES = ["anonymous", "private file", "shared file"] as const;

/** The addresses from `start` up to, and without, `end`. */
export interface Range {
  readonly start: bigint;
  readonly end: bigint;
}

export interface Region extends Range {
  readonly rights: number;
  readonly source: (typeof SOURCES)[number];
  /** A file's path, a name in brackets such as `[heap]`, or nothing. */
  readonly name: string;
}

const continues = (low: Region, high: Region): boolean =>
  low.end === high.start && low.rights === high.rights && low.source === high.source && low.name === high.name;

/** The regions of an address space. They are in order, none overlaps another, and equal neighbours are one. */
export class RegionMap {
  private readonly sorted: Region[] = [];

  get regions(): readonly Region[] {
    return this.sorted;
  }

  find(address: bigint): Region | undefined {
    const region = this.sorted[this.firstPast(address)];
    return region?.start <= address ? region : undefined;
  }

  /** The parts of regions that lie in a range. */
  within({ start, end }: Range): Region[] {
    const parts: Region[] = [];
    for (let at = this.firstPast(start); start < end && this.sorted[at]?.start < end; at++) {
      const own = this.sorted[at];
      parts.push({ ...own, start: own.start > start ? own.start : start, end: own.end < end ? own.end : end });
    }
    return parts;
  }

  /** It replaces whatever lay there. */
  add(region: Region): void {
    if (region.start >= region.end) return;
    this.remove(region);
    const at = this.firstPast(region.start);
    const [below, above] = [this.sorted[at - 1], this.sorted[at]];
    const [joinsBelow, joinsAbove] = [below && continues(below, region), above && continues(region, above)];
    const merged = { ...region, start: (joinsBelow ? below : region).start, end: (joinsAbove ? above : region).end };
    this.sorted.splice(joinsBelow ? at - 1 : at, (joinsBelow ? 1 : 0) + (joinsAbove ? 1 : 0), merged);
  }

  remove(range: Range): void {
    const { length } = this.within(range);
    if (length === 0) return;
    const first = this.firstPast(range.start);
    const ends = [
      { ...this.sorted[first], end: range.start },
      { ...this.sorted[first + length - 1], start: range.end },
    ];
    this.sorted.splice(first, length, ...ends.filter(({ start, end }) => start < end));
  }

  protect(range: Range, rights: number): void {
    for (const part of this.within(range)) this.add({ ...part, rights });
  }

  /** Takes what lies in a range to the same length from `to`. */
  move(range: Range, to: bigint): void {
    const parts = this.within(range);
    const shift = to - range.start;
    this.remove(range);
    this.remove({ start: to, end: range.end + shift });
    for (const part of parts) this.add({ ...part, start: part.start + shift, end: part.end + shift });
  }

  /** The place of the first region that ends above an address. */
  private firstPast(address: bigint): number {
    let low = 0;
    for (let high = this.sorted.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle].end > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
