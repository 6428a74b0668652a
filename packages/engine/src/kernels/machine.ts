import { countOf, formatCount, InputError, messageOf } from "@faultcurve/trace";
import type { Mmu, Replacer } from "../policy.ts";

/** Simulates one or more memories over a stretch of the trace. */
export interface Machine {
  run(from: number, to: number): void;
  resetCounts(): void;
}

/** Runs a machine over the whole trace, and restarts its counts when the warm-up ends. */
export function drive(machine: Machine, length: number, warmup: number): void {
  machine.run(0, warmup);
  machine.resetCounts();
  machine.run(warmup, length);
}

/** A user's policy may return anything, and a wrong frame must never turn into a wrong count. */
export function legalVictim(replacer: Replacer, frames: number, page: number): number {
  const frame = replacer.victim(page);
  if (frame === (frame | 0) && frame >= 0 && frame < frames) return frame;
  throw new Error(`illegal victim ${String(frame)}: expected a frame from 0 to ${frames - 1}`);
}

/** `reference` counts from 1. */
export function policyFailure(error: unknown, mmu: Mmu, reference: number): InputError {
  const when = reference === 0 ? "before the first reference" : `at reference ${formatCount(reference)}`;
  return new InputError(`${when} with ${countOf(mmu.frames, "frame")}: ${messageOf(error).split("\n")[0]}`);
}
