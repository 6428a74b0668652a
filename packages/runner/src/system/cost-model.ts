import { countOf, formatCount, UsageError } from "@faultcurve/core";
import { type FrameSpec, logarithmicGrid } from "@faultcurve/engine";
import type { Named, PlainColumns, Presentation } from "@faultcurve/report";
import { plainCost, type Run, type Times } from "@faultcurve/system";
import type { Trace } from "@faultcurve/trace";
import type { Fields, Values } from "./fields.ts";

export interface TraceRun extends Run {
  trace: Trace;
}

/** A model of what one process's faults cost. Its settings and points are plain data, which cross to workers. */
export interface CostModel<
  F extends Fields = Fields,
  Settings = unknown,
  Point extends { frames: number } = { frames: number },
  Row extends object = object,
> {
  /** After `faultcurve costs`. */
  name: string;
  /** In an experiment file. */
  key: string;
  about: string;
  /** Whether it only counts, and so takes no times. */
  untimed?: true;
  fields: F;
  /** Checks what can be checked without a trace. */
  settings(options: Values<F>): Settings;
  /** The page size at which to read a trace, if the usual one is too large. */
  readAt?(settings: Settings): number | undefined;
  /** One replay each. `frames` is what the user asked for, if anything. */
  points(trace: Trace, settings: Settings, frames: FrameSpec | undefined): Point[];
  measure(run: TraceRun, point: Point, settings: Settings, times: Times): Row[];
  present(rows: readonly Named<Row>[]): Presentation;
}

/** Infers a model's types, then hides them so that all models fit one list. */
export function defineCostModel<const F extends Fields, Settings, Point extends { frames: number }, Row extends object>(
  model: CostModel<F, Settings, Point, Row>,
): CostModel {
  return model as unknown as CostModel;
}

export const POOL_FRAMES = { describe: "Total memory, as for sweep [default: four sizes a doubling]" };

/** The sizes at which a pool leaves the policy a frame. Asking for any other is an error. */
export function sizesWithRoom(
  trace: Trace,
  spec: FrameSpec | undefined,
  flag: string,
  poolFrames: (frames: number) => number,
): number[] {
  const { pages } = trace;
  // A pool shows its price where the trace would fit without it, so the grid runs on past the trace's pages.
  const sizes = [...(spec ? spec(pages) : logarithmicGrid(Math.max(2 * pages, poolFrames(pages) + pages), 4))];
  const crowded = spec && sizes.find((frames) => poolFrames(frames) >= frames);
  if (crowded === undefined) return sizes.filter((frames) => poolFrames(frames) < frames);
  const memory = countOf(crowded, "frame");
  throw new UsageError(`${flag} takes ${formatCount(poolFrames(crowded))} of ${memory}, and must leave at least one`);
}

/** The same memory under plain paging. */
export function plainColumns(run: Run, times: Times): PlainColumns {
  const { faults, writeBacks, time } = plainCost(run, times);
  return { plain_faults: faults, plain_write_backs: writeBacks, plain_access_ns: time / referencesOf(run) };
}

export function referencesOf({ trace, warmup }: Run): number {
  return trace.ids.length - warmup;
}
