import type { References } from "@faultcurve/trace";
import type { Parameters, Settings } from "./parameters.ts";

/** What a policy sees of memory. Frames fill in order from 0; pages are dense ids from 0. */
export interface Mmu {
  readonly frames: number;
  /** The number of distinct pages in the trace, for sizing arrays by page. */
  readonly pages: number;
  /** How many references have completed. One that faults completes when its page is loaded. */
  readonly now: number;
  pageIn(frame: number): number;
  /** The R bit, set by every reference, including the one that loads the page. */
  referenced(frame: number): boolean;
  /** The M bit, set by every write. */
  modified(frame: number): boolean;
  clearReferenced(frame: number): void;
}

/** One policy at work in one memory. */
export interface Replacer {
  /** Memory is full and `page` is wanted: returns the frame to empty. */
  victim(page: number): number;
  /** `page` has just been put in `frame`. */
  loaded?(frame: number, page: number): void;
  /** Leave this out if R and M tell enough: the policy then runs only at faults, which is far faster. */
  hit?(frame: number, page: number): void;
}

export interface Policy<P extends Parameters = Parameters> {
  name: string;
  /** Which page it evicts, in one line. */
  summary?: string;
  /** The publication that defines it. */
  source?: string;
  parameters?: P;
  /** Called once for each memory size. Keep all state inside: many sizes run side by side. */
  create(mmu: Mmu, settings: Settings<P>, trace: References): Replacer;
}

/** Gives a policy's `settings` their types. */
export function definePolicy<const P extends Parameters = Record<never, never>>(policy: Policy<P>): Policy<P> {
  return policy;
}
