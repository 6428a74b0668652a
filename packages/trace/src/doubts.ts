import { DEFAULT_PAGE_SIZE, flagOf } from "@faultcurve/core";
import type { TraceBody } from "./builder.ts";
import type { Format } from "./format.ts";
import type { Reading } from "./options.ts";
import { LOWEST_USUAL_ADDRESS } from "./text/notation.ts";

const PAGES_JUDGED = 10_000;

/** Addresses taken for pages are seldom reused, or else are large and crowd into few real pages. */
function mayBeAddresses({ ids, pages, pageNumbers }: TraceBody): boolean {
  const numbers = Array.from(pageNumbers.subarray(0, PAGES_JUDGED), Number);
  if (pages < 50 || numbers.every((number) => number < DEFAULT_PAGE_SIZE)) return false;
  if (pages > 0.8 * ids.length) return true;
  const large = numbers.filter((number) => number >= LOWEST_USUAL_ADDRESS);
  const realPages = new Set(large.map((number) => Math.floor(number / DEFAULT_PAGE_SIZE)));
  return large.length > numbers.length / 2 && 20 * realPages.size < large.length;
}

/** Notes on what was read as asked, but may not be what the user meant. */
export function doubtsAbout(trace: TraceBody, format: Format, options: Reading): string[] {
  const { heeds = [] } = format;
  const doubts = (["radix", "unit", "blockSize", "splitAccesses"] as const)
    .filter((option) => options[option] && !heeds.includes(option))
    .map((option) => `${flagOf(option)} does not apply to the ${format.name} format`);
  const assumedPages = heeds.includes("unit") && options.unit === undefined && trace.pageSize === undefined;
  if (assumedPages && !trace.labels && mayBeAddresses(trace)) {
    doubts.push(
      "warning: these page numbers have so little reuse that they may be addresses; if so, give --unit address",
    );
  }
  return doubts;
}
