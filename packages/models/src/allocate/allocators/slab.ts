import { count, formatCount, optionError, text } from "@faultcurve/core";
import { type Allocator, byteCount, type Heap, powerOfTwo, roundUp, type Settings } from "../allocator.ts";
import { Buddies, powerHolding } from "../structures/buddies.ts";
import { type Extent, Holes } from "../structures/holes.ts";
import { NONE } from "../structures/tables.ts";

const OBJECT_SIZE = byteCount("An object's bytes").required();
/** Between the powers of two, as Linux's kmalloc has them. */
const ODD_SIZES = [96, 192];
const LEAST_OBJECT = 8;

const parameters = {
  page: powerOfTwo("The bytes in a page").or("4K"),
  pages: powerOfTwo("The pages in a slab").or(1),
  empty: count("The most empty slabs that a cache keeps").or(1),
  sizes: text("The caches' objects, as in 48+160").map((typed) =>
    typed.split("+").map((size) => OBJECT_SIZE.parse(size)),
  ),
};

type SlabSettings = Settings<typeof parameters>;

/** Rising. A size that would break the alignment has no cache. */
function objectSizes({ page, pages, sizes, align }: SlabSettings): number[] {
  const usual = [...ODD_SIZES];
  for (let size = LEAST_OBJECT; size < page * pages; size *= 2) usual.push(size);
  const wanted = sizes ?? usual.filter((size) => 2 * size <= page * pages);
  return [...new Set(wanted)].filter((size) => size % align === 0).sort((a, b) => a - b);
}

interface Cache {
  size: number;
  perSlab: number;
  /** Runs of free objects in its partial slabs, each owned by its slab. */
  partial: Holes;
  /** Its empty slabs. */
  empty: Holes;
  slabs: { full: number; partial: number; empty: number };
}

/** A slab goes by the number of its block of pages. */
class SlabHeap implements Heap {
  readonly sameBelow: number;
  private readonly settings: SlabSettings;
  private readonly pages: Buddies;
  private readonly caches: Cache[];
  private readonly objectsIn: number[] = [];
  private readonly blocks: Int32Array;
  private readonly addresses: Float64Array;
  /** -1 for a block that has pages of its own. */
  private readonly cacheOf: Int32Array;

  constructor(memory: number, slots: number, settings: SlabSettings) {
    this.settings = settings;
    this.sameBelow = roundUp(memory + 1, settings.page);
    this.pages = new Buddies(memory, settings.page);
    this.caches = objectSizes(settings).map((size) => ({
      size,
      perSlab: Math.floor((settings.page * settings.pages) / size),
      partial: new Holes("address"),
      empty: new Holes("address"),
      slabs: { full: 0, partial: 0, empty: 0 },
    }));
    this.blocks = new Int32Array(slots);
    this.addresses = new Float64Array(slots);
    this.cacheOf = new Int32Array(slots);
  }

  get held(): number {
    return this.pages.held;
  }

  get largestHole(): number {
    return this.pages.largestHole;
  }

  listHoles(): Extent[] {
    return this.pages.holes.list();
  }

  addressOf(slot: number): number {
    return this.addresses[slot];
  }

  spanOf(bytes: number): number {
    return this.caches.find(({ size }) => size >= bytes)?.size ?? powerHolding(bytes, this.settings.page);
  }

  allocate(slot: number, bytes: number): boolean {
    const index = this.caches.findIndex(({ size }) => size >= bytes);
    this.cacheOf[slot] = index;
    if (index >= 0) return this.takeObject(slot, this.caches[index]);
    const block = this.takePages(this.spanOf(bytes));
    this.blocks[slot] = block;
    this.addresses[slot] = this.pages.startOf(block);
    return block !== NONE;
  }

  free(slot: number): void {
    const slab = this.blocks[slot];
    if (this.cacheOf[slot] < 0) this.pages.release(slab);
    else {
      const cache = this.caches[this.cacheOf[slot]];
      cache.partial.add(this.addresses[slot], cache.size, slab);
      this.recount(cache, slab, -1);
      if (this.objectsIn[slab] === 0) this.retire(cache, slab);
    }
  }

  trim(): void {
    for (const cache of this.caches) while (cache.slabs.empty > 0) this.giveBack(cache, this.takeEmpty(cache));
  }

  describe(): string {
    const states = this.caches.map(({ size, slabs }) => {
      const counts = Object.entries(slabs).flatMap(([state, count]) => (count > 0 ? `${count} ${state}` : []));
      return counts.length > 0 ? `${formatCount(size)} B: ${counts.join(", ")}` : "";
    });
    return states.filter(Boolean).join("; ");
  }

  private takePages(bytes: number): number {
    if (this.pages.largestHole < bytes) this.trim();
    return this.pages.take(bytes);
  }

  private takeObject(slot: number, cache: Cache): boolean {
    const { partial, size } = cache;
    if (cache.slabs.partial === 0 && !this.openSlab(cache)) return false;
    const run = partial.first(size);
    const [address, slab] = [partial.startOf(run), partial.ownerOf(run)];
    if (partial.sizeOf(run) === size) partial.remove(run);
    else partial.change(run, address + size, partial.sizeOf(run) - size, slab);
    this.blocks[slot] = slab;
    this.addresses[slot] = address;
    this.recount(cache, slab, 1);
    return true;
  }

  /** Makes the objects of an empty slab, or else of a new one, free to take. */
  private openSlab(cache: Cache): boolean {
    const isNew = cache.slabs.empty === 0;
    const slab = isNew ? this.takePages(this.settings.page * this.settings.pages) : this.takeEmpty(cache);
    if (slab === NONE) return false;
    if (isNew) cache.slabs.empty++;
    while (this.objectsIn.length <= slab) this.objectsIn.push(0);
    cache.partial.add(this.pages.startOf(slab), cache.perSlab * cache.size, slab);
    return true;
  }

  /** Each run that it drops was added by a free, which so pays for it. */
  private retire(cache: Cache, slab: number): void {
    const { partial } = cache;
    const start = this.pages.startOf(slab);
    for (let left = cache.perSlab * cache.size; left > 0; ) {
      const run = partial.firstFrom(start + 1, 1);
      left -= partial.sizeOf(run);
      partial.remove(run);
    }
    if (cache.slabs.empty > this.settings.empty) this.giveBack(cache, slab);
    else cache.empty.add(start, 1, slab);
  }

  private takeEmpty({ empty }: Cache): number {
    const lowest = empty.first(1);
    empty.remove(lowest);
    return empty.ownerOf(lowest);
  }

  private giveBack(cache: Cache, slab: number): void {
    cache.slabs.empty--;
    this.pages.release(slab);
  }

  private recount({ slabs, perSlab }: Cache, slab: number, change: number): void {
    const before = this.objectsIn[slab];
    const after = before + change;
    this.objectsIn[slab] = after;
    slabs.empty += Number(after === 0) - Number(before === 0);
    slabs.full += Number(after === perSlab) - Number(before === perSlab);
    slabs.partial += Number(after % perSlab > 0) - Number(before % perSlab > 0);
  }
}

/** Caches of objects by size, in slabs from a buddy allocator of pages, which also serves what no cache holds. */
export const slab: Allocator<typeof parameters> = {
  name: "slab",
  parameters,
  check({ page, pages, sizes = [] }) {
    const large = sizes.find((size) => size > page * pages);
    if (large) throw optionError("sizes", `${large} does not fit a slab of ${page * pages} bytes; give more pages`);
  },
  create: (memory, slots, settings) => new SlabHeap(memory, slots, settings),
};
