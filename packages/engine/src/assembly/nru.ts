import { Lane } from "./lane";
import { Page } from "./page";
import { Settings } from "./settings";
import { Sfc32 } from "./sfc32";

/** Pages in no order, except that the first `open` have not been seen referenced since the last tick. */
class Bag {
  size: i32 = 0;
  open: i32 = 0;
  readonly pages: StaticArray<Page>;

  constructor(capacity: i32) {
    this.pages = new StaticArray<Page>(capacity);
  }

  @inline addClosed(page: Page): void {
    this.pages[this.size++] = page;
  }

  @inline addOpen(page: Page): void {
    this.pages[this.size++] = this.pages[this.open];
    this.pages[this.open++] = page;
  }

  @inline close(place: i32, page: Page): void {
    this.pages[place] = this.pages[--this.open];
    this.pages[this.open] = page;
  }

  @inline removeOpen(place: i32): void {
    this.pages[place] = this.pages[--this.open];
    this.removeClosed(this.open);
  }

  @inline removeClosed(place: i32): void {
    this.pages[place] = this.pages[--this.size];
  }
}

/** Each page must hold the same place in the same bag as its frame does in the definition, since draws pick places. */
export class NruLane extends Lane {
  private readonly random: Sfc32;
  private readonly clean: Bag;
  private readonly dirty: Bag;
  private ticksSeen: i64 = 0;

  constructor(frames: i32, settings: Settings) {
    super(frames);
    this.random = new Sfc32(settings.seed, frames);
    this.clean = new Bag(frames);
    this.dirty = new Bag(frames);
  }

  fill(page: Page, _ticks: i64): void {
    this.clean.addClosed(page);
  }

  @inline replace(page: Page, bit: u64, ticks: i64): Page {
    if (this.ticksSeen !== ticks) {
      this.ticksSeen = ticks;
      this.clean.open = this.clean.size;
      this.dirty.open = this.dirty.size;
    }
    const victim = this.takeVictim(bit, ticks);
    this.clean.addClosed(page);
    return victim;
  }

  @inline private takeVictim(bit: u64, ticks: i64): Page {
    const random = this.random;
    const clean = this.clean;
    const dirty = this.dirty;
    while (clean.open > 0) {
      const place = random.below(clean.open);
      const page = clean.pages[place];
      if (page.modified & bit) {
        clean.removeOpen(place);
        dirty.addOpen(page);
      } else if (page.record.lastPeriod === ticks) clean.close(place, page);
      else {
        clean.removeOpen(place);
        return page;
      }
    }
    while (dirty.open > 0) {
      const place = random.below(dirty.open);
      const page = dirty.pages[place];
      if (page.record.lastPeriod === ticks) dirty.close(place, page);
      else {
        dirty.removeOpen(place);
        return page;
      }
    }
    while (clean.size > 0) {
      const place = random.below(clean.size);
      const page = clean.pages[place];
      clean.removeClosed(place);
      if ((page.modified & bit) === 0) return page;
      dirty.addClosed(page);
    }
    const place = random.below(dirty.size);
    const page = dirty.pages[place];
    dirty.removeClosed(place);
    return page;
  }
}
