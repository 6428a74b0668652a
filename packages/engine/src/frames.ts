import { checkedText, formatCount, list, Option, parseSize, quote, UsageError } from "@faultcurve/core";

const MAX_SIZES = 100_000_000;
const MAX_FRAMES = 2 ** 40;

/** A count of frames, or a share of the trace's pages. */
interface Amount {
  value: number;
  percent: boolean;
}

interface Range {
  first: Amount;
  last: Amount;
  step: Amount;
  /** Whether the step multiplies. */
  geometric: boolean;
}

/** Gives the sorted, distinct frame counts for a trace of so many pages. */
export type FrameSpec = (pages: number) => Float64Array;

const ONE: Amount = { value: 1, percent: false };
const ALL: Amount = { value: 100, percent: true };

function parseAmount(text: string): Amount {
  if (text === "all") return ALL;
  const percent = /^\d*\.?\d+%$/.test(text);
  // A size in bytes, such as 4MB, is not a count of frames.
  const count = text.endsWith("b") ? undefined : parseSize(text);
  const value = percent ? Number.parseFloat(text) : count;
  if (value === 0) throw new UsageError(`a size or step must be at least 1, not ${text}`);
  if (value === undefined || value > MAX_FRAMES) {
    const forms = "all, 64, 4,8,16, 1..256, 8..256:8, 1..4K:x2 or 10%";
    throw new UsageError(`${quote(text)} is not a whole number; the forms are ${forms}`);
  }
  return { value, percent };
}

function parseRange(item: string): Range {
  if (item === "all") return { first: ONE, last: ALL, step: ONE, geometric: false };
  const match = /^(.+?)\.\.(.+?)(?::([x*]?)(.+))?$/.exec(item);
  const [, first, last, times, step] = match ?? [item, item, item];
  const range = { first: parseAmount(first), last: parseAmount(last), step: ONE, geometric: Boolean(times) };
  if (range.first.percent === range.last.percent && range.first.value > range.last.value) {
    throw new UsageError(`the range ${item} runs backwards`);
  }
  if (!times) return step ? { ...range, step: parseAmount(step) } : range;
  if (!(Number(step) >= 1.001)) throw new UsageError(`the factor in ${quote(item)} must be 1.001 or more`);
  return { ...range, step: { value: Number(step), percent: false } };
}

function expand(range: Range, pages: number): Float64Array {
  const inFrames = (amount: Amount): number => (amount.percent ? (amount.value * pages) / 100 : amount.value);
  const [first, last] = [inFrames(range.first), inFrames(range.last)];
  const step = range.geometric ? range.step.value : Math.max(1, inFrames(range.step));
  const steps = range.geometric ? Math.log(last / first) / Math.log(step) : (last - first) / step;
  // The margin keeps an end that rounding put a hair out of reach.
  const length = Math.max(0, Math.floor(steps + 1e-9) + 1);
  if (length > MAX_SIZES) throw new UsageError(`over ${formatCount(MAX_SIZES)} sizes; add a step`);
  const sizeAt = (index: number): number => (range.geometric ? first * step ** index : first + index * step);
  const sizes = new Float64Array(length);
  for (let index = 0; index < length; index++) sizes[index] = Math.max(1, Math.round(sizeAt(index)));
  return sizes;
}

function sortedDistinct(lists: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(lists.reduce((sum, list) => sum + list.length, 0));
  let length = 0;
  for (const list of lists) {
    all.set(list, length);
    length += list.length;
  }
  if (lists.length > 1) all.sort();
  length = 0;
  for (let at = 0; at < all.length; at++) if (length === 0 || all[at] !== all[length - 1]) all[length++] = all[at];
  return all.subarray(0, length);
}

/** Checks the syntax at once, so that a slip is reported before a long trace is read. */
export function parseFrames(spec: string): FrameSpec {
  const ranges = spec
    .toLowerCase()
    .split(",")
    .map((item) => parseRange(item.trim()));
  return (pages) => {
    const sizes = sortedDistinct(ranges.map((range) => expand(range, pages)));
    if (sizes.length === 0) throw new UsageError(`${spec} is empty for this trace, where all is ${pages}`);
    return sizes;
  };
}

/** An option for a list of sizes. Its value is their text, which needs a trace to become numbers. */
export function sizeList(about: string): Option<number | string | readonly (number | string)[], string | undefined> {
  return new Option(list(checkedText(about, parseFrames, "6", "4..12:4")).map(String).declared);
}

/** Sizes from 1 to `pages` that include every power of two. */
export function logarithmicGrid(pages: number, perDoubling: number): Float64Array {
  const length = Math.ceil(Math.log2(pages) * perDoubling) + 1;
  return sortedDistinct([Array.from({ length }, (_, at) => Math.min(pages, Math.round(2 ** (at / perDoubling))))]);
}
