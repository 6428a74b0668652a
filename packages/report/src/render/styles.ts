export interface Style {
  colour: string;
  /** Lengths in line widths. */
  dash: readonly number[];
  marker: (typeof MARKERS)[number];
}

// Okabe and Ito's palette for colour-blind readers, with a dark purple in place of its yellow, which is faint on white.
const COLOURS = ["#000000", "#0072b2", "#009e73", "#d55e00", "#cc79a7", "#e69f00", "#56b4e9", "#5d2a8c"];
const DASHES = [[], [5, 1.6], [1.2, 1.2], [6, 1.4, 1.2, 1.4], [2.6, 1.6]];
const MARKERS = ["circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-right"] as const;

/** The lists' lengths share no factor, so this many slots in a row differ in dash or marker, and so in greyscale. */
export const DISTINCT_STYLES = DASHES.length * MARKERS.length;
const SLOTS = DISTINCT_STYLES * COLOURS.length;

/** A policy's place here is its slot. Published figures depend on it, so add only at the end. */
const FIXED = `opt lru clock fifo random arc lirs sieve s3-fifo working-set lfu aging 2q enhanced-clock nru mru vmin
  w-tinylfu clock-pro pff car wsclock slru nfu lru-k mfu two-list second-chance mq linux mglru fbr lrfu
  gclock qd-lp-fifo`.split(/\s+/);

function styleIn(slot: number): Style {
  return {
    colour: COLOURS[slot % COLOURS.length],
    dash: DASHES[slot % DASHES.length],
    marker: MARKERS[slot % MARKERS.length],
  };
}

/** A policy with parameters, or from a file, starts from its own label, so that it seldom changes between figures. */
function preferredSlot(key: string): number {
  if (!/^[\w-]+:\S+=|\.[cm]?[jt]s(:|$)/.test(key)) return 0;
  return [...key].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % SLOTS, 0);
}

function freeSlot(first: number, taken: readonly number[]): number {
  const sharing = (slot: number, period: number): number =>
    taken.filter((other) => (other - slot) % period === 0).length;
  const clash = (slot: number): number => SLOTS * sharing(slot, DISTINCT_STYLES) + sharing(slot, COLOURS.length);
  const slots = Array.from({ length: SLOTS }, (_, step) => (first + step) % SLOTS);
  return slots.reduce((best, slot) => (clash(slot) < clash(best) ? slot : best));
}

/** Built-in policies always get the same style. Any other key gets one that sets it apart from the rest. */
export function stylesFor(keys: readonly string[]): Map<string, Style> {
  const fixedSlot = (key: string): number => FIXED.indexOf(key.toLowerCase());
  const slots = new Map(keys.filter((key) => fixedSlot(key) >= 0).map((key) => [key, fixedSlot(key)]));
  for (const key of keys) if (!slots.has(key)) slots.set(key, freeSlot(preferredSlot(key), [...slots.values()]));
  return new Map([...slots].map(([key, slot]) => [key, styleIn(slot)]));
}
