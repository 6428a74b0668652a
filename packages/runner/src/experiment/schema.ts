import { helpOf } from "@faultcurve/core";
import { FIGURE_FIELDS, TABLE_FIELDS } from "@faultcurve/report";
import { DEVICES } from "@faultcurve/system";
import { READING_OPTIONS, WORKLOADS } from "@faultcurve/trace";
import { z } from "zod";
import { STUDIES } from "../system/studies.ts";
import { listOf, mappingOf, optional, text, words } from "./fields.ts";

/** Raise this when a key changes its meaning, and keep reading every earlier version. New keys need no new one. */
export const EXPERIMENT_VERSION = 1;

const count = z.int().min(0);
const positive = z.int().min(1);

const reading: Record<never, never> = Object.fromEntries(
  Object.keys(READING_OPTIONS).map((key) => [key, z.unknown().optional()]),
);

const kind = z.enum(WORKLOADS.map(({ name }) => name));
const workloadParameters = Object.fromEntries(
  WORKLOADS.flatMap(({ parameters }) => Object.entries(parameters)).map(([name, option]) => [
    name,
    [text, helpOf(option)] as const,
  ]),
);
const workload = z.strictObject({ kind, ...optional({ ...workloadParameters, seed: [count, "Default: 1"] }) });

const trace = z.strictObject({
  ...optional({
    path: [words, "A file or a glob, from this file's folder"],
    generate: [workload, "A synthetic workload, in place of a path"],
    string: [words, "A reference string such as 7 0 1 2, in place of a path"],
    name: [text, "What results call it. Default: the file's name"],
    sha256: [
      z.string().regex(/^[0-9a-fA-F]{64}$/, "must be 64 hexadecimal digits"),
      "The SHA-256 of the file, or of what it decompresses to",
    ],
    source: [words, "Where to get the file, shown when it is absent"],
    pageSizes: [listOf(text), "In place of the experiment's page sizes"],
  }),
  ...reading,
});

const expectation = z.strictObject({
  policy: words.describe("As in the policy column of curves.csv"),
  ...optional({
    trace: [text, "A trace's name. Default: every trace"],
    pageSize: [text, "Default: every page size"],
    seed: [count, "Default: every seed"],
    frames: [listOf(positive), "The sizes at which faults and writeBacks are given"],
    faults: [listOf(count), "One count for each size"],
    writeBacks: [listOf(count), "One count for each size"],
    anomalies: [count, "The number of steps at which faults rise"],
  }),
});

const costs = z.strictObject(
  optional({
    device: [z.enum(Object.keys(DEVICES)), "Preset fault and write times"],
    accessTime: [text, "A reference that does not fault, such as 100ns"],
    faultTime: [text, "A reference that reads its page in, such as 8ms"],
    writeTime: [text, "Writing a page back"],
    maxSlowdown: [text, "Tell how much memory keeps the slowdown within this, such as 10%"],
  }),
);

const slurm = z.strictObject(
  optional({
    partition: [text, "For sbatch --partition"],
    time: [text, "For sbatch --time: the limit of each shard"],
    mem: [text, "For sbatch --mem"],
    cpusPerTask: [positive, "For sbatch --cpus-per-task"],
    shards: [positive, "The tasks of the job array. Default: one for each minute of work, at most 100"],
    maxRunning: [positive, "The most shards to run at once"],
    options: [listOf(words), "More options for sbatch, such as --account=os"],
  }),
);

const studyName = z
  .string()
  .regex(/^\w[\w.-]*$/, "names files, so it may have only letters, digits, dots, hyphens and underscores")
  .optional()
  .describe("What its files' names begin with. Default: the key");

const studies = Object.fromEntries(
  STUDIES.map(({ key, about, shape }) => [
    key,
    [listOf(z.strictObject({ name: studyName, ...shape })), about] as const,
  ]),
);

const policy = z.union([words, z.record(words, z.record(words, listOf(text)))]);

const core = z.strictObject({
  ...optional({
    $schema: [words, "For editors"],
    version: [z.literal(EXPERIMENT_VERSION), "The version of this format. Default: 1"],
    title: [words, "For the report"],
  }),
  traces: listOf(z.union([words, trace])).describe("Files, globs, generators and reference strings"),
  ...optional({
    reading: [z.strictObject(reading), "How to read every trace, unless it says otherwise"],
    pageSizes: [listOf(text), "Powers of two, such as 4K"],
    policies: [listOf(policy), "Such as lru, aging:bits=4/8 or ./mine.ts. Default: opt, lru, clock and fifo"],
    frames: [listOf(text), "Such as all, 64, 1..256, 8..256:8, 1..4K:x2 or 10%. Default: all, unless that is slow"],
    warmup: [text, "References to simulate before counting starts"],
    seed: [count, "The first seed of policies that draw random numbers. Default: 1"],
    seeds: [z.union([positive, z.array(count).min(1)]), "How many seeds to run, or a list of them"],
    costs: [costs, "Times, which add the effective access time to the results"],
    figures: [z.array(mappingOf(FIGURE_FIELDS)), "Default: the standard figures"],
    tables: [z.array(mappingOf(TABLE_FIELDS)), "Default: one table of faults"],
    expect: [listOf(expectation), "Counts that the run must give, or fail"],
    slurm: [slurm, "Defaults for --slurm"],
  }),
});

export const experimentSchema = core.extend(optional(studies)) as unknown as typeof core;

export type ExperimentData = z.output<typeof core>;
export type TraceData = z.output<typeof trace>;
export type ExpectationData = z.output<typeof expectation>;

/** In draft 7, which every editor understands. */
export function jsonSchema(): string {
  const schema = z.toJSONSchema(experimentSchema, { io: "input", target: "draft-7", unrepresentable: "any" });
  return `${JSON.stringify({ title: "faultcurve experiment", ...schema }, null, 2)}\n`;
}
