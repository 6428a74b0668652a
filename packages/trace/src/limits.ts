import { formatBytes, InputError } from "@faultcurve/core";
import { freeMemory } from "./machine.ts";

/** In a trace that is held, times and ids fit 32-bit integers, with room for one more reference to every page. */
export const MAX_HELD_REFERENCES = 2_000_000_000;
export const MAX_PAGES = 100_000_000;
/** Named pages go through a Map, which V8 caps at 2^24 entries. */
export const MAX_LABELS = 16_000_000;
/** No real request is this long, and a damaged count must not run for hours. */
export const MAX_REQUEST_PAGES = 2 ** 24;
/** A typed reference string may be one long line. */
export const MAX_LINE_BYTES = 64 * 2 ** 20;

/** Below this, asking the system costs more than it protects. */
const ALWAYS_AFFORDABLE = 64 * 2 ** 20;

/** Refuses now what the system would otherwise end later with a kill. */
export function requireMemory(bytes: number, purpose: string, remedy: string): void {
  if (bytes < ALWAYS_AFFORDABLE) return;
  const available = freeMemory();
  if (bytes <= available) return;
  throw new InputError(
    `${purpose} needs ${formatBytes(bytes)} of memory and ${formatBytes(available)} is free (--max-memory sets the limit); ${remedy}`,
  );
}
