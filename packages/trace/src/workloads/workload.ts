import type { Random } from "../random.ts";

export interface Parameter {
  default: number;
  describe: string;
  /** A count is a whole number from 1, a share lies from 0 to 1, and a real is any number from 0. */
  type: "count" | "share" | "real";
}

/** A stream of references: `next` is called `length` times. */
export interface Source {
  length: number;
  next(time: number): number;
}

export interface Workload<P extends string = string> {
  name: string;
  describe: string;
  /** Whether `next` gives byte addresses. If not, it gives page numbers. */
  addresses?: boolean;
  parameters: Record<P, Parameter>;
  /** Says why values that are each in range do not go together. */
  objection?(values: Record<P, number>): string | undefined;
  start(values: Record<P, number>, random: Random): Source;
}

export function defineWorkload<P extends string>(workload: Workload<P>): Workload {
  return workload;
}

export const references: Parameter = { default: 100_000, type: "count", describe: "The trace's length" };
export const pages: Parameter = { default: 1000, type: "count", describe: "The pages to draw from" };
export const writes: Parameter = { default: 0, type: "share", describe: "The share of references that write" };
