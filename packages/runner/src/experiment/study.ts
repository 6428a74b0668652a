import type { Figure } from "@faultcurve/report";
import type { CostOptions } from "@faultcurve/system";
import type { Trace } from "@faultcurve/trace";
import type { z } from "zod";
import type { TraceInput } from "./sources.ts";

export interface TraceSize {
  references: number;
  pages: number;
}

/** The smallest work that is stored, resumed and given to a shard. */
export interface Unit<Result = unknown> {
  label: string;
  traces: readonly TraceInput[];
  /** JSON data: all that decides the result, besides the content of the traces. */
  identity: unknown;
  /** Rough nanoseconds of one thread, from counts alone, so that every machine makes the same shards. */
  cost(sizes: readonly TraceSize[]): number;
  /**
   * Gives JSON data, in which Float64Arrays, undefined and numbers that are not finite may also stand. It must not
   * hold the names of traces, because another trace of the same content shares it.
   */
  run(traces: readonly Trace[], workers: number): Result | Promise<Result>;
}

export interface StudyContext {
  /** The file's traces, each at each of its page sizes. */
  traces: readonly TraceInput[];
  /** The traces of these names, in this order and each at all its page sizes. With no names, all traces. */
  select(names?: readonly string[]): TraceInput[];
  /** The experiment file's folder, from which users' policies are found. */
  folder: string;
  warmup: number;
  seeds: readonly number[];
  costs: CostOptions;
  /** Tells the user something about the settings, when the study runs. */
  note(line: string): void;
  /** Gives a UsageError from `work` the line of one of the study's keys. */
  at<T>(key: string, work: () => T): T;
}

export interface Finished<U extends Unit> {
  unit: U;
  result: Awaited<ReturnType<U["run"]>>;
}

export interface Written {
  files: string[];
  /** Not drawn yet: they are written with the experiment's other figures, and shown in its report. */
  figures: Figure[];
  /** For the terminal. */
  summary: string;
}

type Spec<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** A kind of work, other than fault curves, that an experiment file can ask for under a key of its own. */
export interface Study<Shape extends z.ZodRawShape = z.ZodRawShape, U extends Unit = Unit> {
  key: string;
  about: string;
  shape: Shape;
  /** Checks the settings and lists the work. Reads no trace. */
  units(spec: Spec<Shape>, context: StudyContext): U[] | Promise<U[]>;
  /** Writes files whose names start with `name`. Units that failed are left out. */
  write(
    folder: string,
    name: string,
    spec: Spec<Shape>,
    finished: readonly Finished<U>[],
    context: StudyContext,
  ): Promise<Written>;
}

/** Infers a study's types, then hides them so that all studies fit one list. */
export function defineStudy<Shape extends z.ZodRawShape, U extends Unit>(study: Study<Shape, U>): Study {
  return study as unknown as Study;
}
