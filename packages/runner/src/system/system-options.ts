import { countOf, formatCount, parseSize, quote, UsageError, unknownName } from "@faultcurve/core";
import { type Choice, type FrameSpec, POLICIES } from "@faultcurve/engine";
import { type Allocation, type Fork, NO_FUTURE, parseTime, type Times } from "@faultcurve/system";
import {
  checkBasics,
  countIn,
  countsIn,
  itemsOf,
  type ModelOptions,
  numberIn,
  parsePortion,
  SOFT_FAULT_TIME,
  type Value,
  type Values,
} from "./fields.ts";

const MAX_PROCESSES = 1024;
const MAX_COUNT = 2_000_000_000;
const KINDS = ["equal", "proportional", "global", "working-set", "pff"] as const;
const DEFAULTS = {
  allocation: "global",
  quantum: 10_000,
  window: 100_000,
  upperRate: 1e-4,
  lowerRate: 2e-5,
  reserve: "10%",
};

export const SYSTEM_FIELDS = {
  frames: { describe: "Memory, in the forms of sweep; a percentage is of the traces' pages together" },
  allocation: { describe: `One or more of ${KINDS.join(", ")} [default: ${DEFAULTS.allocation}]` },
  processes: { describe: "How many to run, taking the traces in turn, such as 8 or 1..16 [default: one a trace]" },
  quantum: { describe: `A turn on the CPU, in references or as a time [default: ${DEFAULTS.quantum}]` },
  priorities: { describe: "equal, proportional: a weight for each trace, such as 2,1,1" },
  minimum: { describe: "equal, proportional: the fewest frames that a process gets [default: 1]" },
  window: { describe: `working-set: the window, in a process's own references [default: ${DEFAULTS.window}]` },
  upperRate: { describe: `pff: a process gains frames above this fault rate [default: ${DEFAULTS.upperRate}]` },
  lowerRate: { describe: `pff: it loses frames below this one [default: ${DEFAULTS.lowerRate}]` },
  reserve: {
    describe: `working-set, pff: memory that resuming a process must leave free [default: ${DEFAULTS.reserve}]`,
  },
  prepage: { boolean: true, describe: "working-set, pff: read a process's pages in one request before it resumes" },
  shareCode: { boolean: true, describe: "Copies of one trace share the pages that it fetches from and never writes" },
  fork: { describe: "PROCESS@REFERENCES, such as 1@500K: that process forks after so many. A list makes several" },
  softFaultTime: SOFT_FAULT_TIME,
  transferTime: { describe: "Each further page of one request [default: the device's, or a tenth of a fault]" },
} as const;

export type SystemOptions = Omit<ModelOptions, keyof typeof SYSTEM_FIELDS> & Values<typeof SYSTEM_FIELDS>;

type Kind = Allocation["kind"];

/** Giving one of these without an allocation that reads it is surely a slip. */
const ONLY_FOR: readonly [keyof SystemOptions, string, readonly Kind[]][] = [
  ["priorities", "--priorities", ["equal", "proportional"]],
  ["minimum", "--minimum", ["equal", "proportional"]],
  ["window", "--window", ["working-set"]],
  ["upperRate", "--upper-rate", ["pff"]],
  ["lowerRate", "--lower-rate", ["pff"]],
  ["reserve", "--reserve", ["working-set", "pff"]],
  ["prepage", "--prepage", ["working-set", "pff"]],
];

/** The options once checked, which needs only the number of traces. */
export interface SystemPlan {
  /** One curve each. */
  allocations: Allocation[];
  frames: FrameSpec;
  /** Rising, and without children. */
  processCounts: number[];
  /** One for each trace. */
  priorities: number[];
  forks: Fork[];
  quantum: number;
  shareCode: boolean;
  times: Times;
  workers: number;
  notes: string[];
}

function parseKinds(options: SystemOptions): Kind[] {
  const kinds = [...new Set(itemsOf(options.allocation ?? DEFAULTS.allocation))].map((typed) => {
    const kind = KINDS.find((known) => known === typed.toLowerCase());
    if (kind) return kind;
    throw unknownName("--allocation", typed, KINDS);
  });
  for (const [key, flag, users] of ONLY_FOR) {
    if (options[key] === undefined || options[key] === false || users.some((kind) => kinds.includes(kind))) continue;
    throw new UsageError(`${flag} applies only to --allocation ${users.join(" or ")}`);
  }
  return kinds;
}

function parseReserve(value: Value): number {
  const { amount, percent } = parsePortion("--reserve", value);
  if (percent || amount === 0) return amount / 100;
  throw new UsageError(`--reserve takes a share of the memory, such as 10%, not ${quote(String(value))}`);
}

/** A rate that is not given moves aside for one that is. */
function faultIntervals({ upperRate, lowerRate }: SystemOptions): { growWithin: number; shrinkAfter: number } {
  const rate = (flag: string, value?: Value): number | undefined =>
    value === undefined ? undefined : numberIn(flag, value, 1e-9, 1);
  const givenLower = rate("--lower-rate", lowerRate);
  const upper = rate("--upper-rate", upperRate) ?? Math.max(DEFAULTS.upperRate, givenLower ?? 0);
  const lower = givenLower ?? Math.min(DEFAULTS.lowerRate, upper);
  if (lower > upper) {
    throw new UsageError(
      `the fault rates are in the wrong order: --lower-rate ${lower} is above --upper-rate ${upper}`,
    );
  }
  return { growWithin: Math.round(1 / upper), shrinkAfter: Math.round(1 / lower) };
}

function allocationsOf(kind: Kind, choices: readonly Choice[], options: SystemOptions): Allocation[] {
  if (kind === "global") return choices.map((choice) => ({ kind, choice }));
  if (kind === "equal" || kind === "proportional") {
    const minimum = countIn("--minimum", options.minimum ?? 1, 1, MAX_COUNT);
    return choices.map((choice) => ({ kind, choice, minimum }));
  }
  const control = { reserve: parseReserve(options.reserve ?? DEFAULTS.reserve), prepage: options.prepage === true };
  if (kind === "pff") return [{ kind, ...faultIntervals(options), ...control }];
  return [{ kind, window: countIn("--window", options.window ?? DEFAULTS.window, 1, MAX_COUNT), ...control }];
}

function parseQuantum(value: Value, { access }: Times): number {
  if (!/s$/i.test(String(value))) return countIn("--quantum", value, 1, MAX_COUNT);
  const references = Math.round(parseTime("--quantum", String(value)) / access);
  if (references >= 1) return Math.min(references, MAX_COUNT);
  throw new UsageError("--quantum must last at least one access");
}

function parsePriorities(value: Value | undefined, traces: number): number[] {
  if (value === undefined) return Array(traces).fill(1);
  const priorities = itemsOf(value).map((item) => countIn("--priorities", item, 1, 1e6));
  if (priorities.length === traces) return priorities;
  throw new UsageError(`--priorities needs ${countOf(traces, "weight")}, one for each trace, not ${priorities.length}`);
}

function parseFork(text: string, processes: number): Fork {
  const [, parent = "1", references = ""] = /^(?:(\d+)@)?(.*)$/.exec(text) ?? [];
  const after = parseSize(references);
  if (after === undefined) throw new UsageError(`--fork takes PROCESS@REFERENCES, such as 1@500K, not ${quote(text)}`);
  if (Number(parent) >= 1 && Number(parent) <= processes) return { parent: Number(parent) - 1, after };
  throw new UsageError(
    `--fork ${text}: there is no process ${parent}; they are numbered from 1 to ${formatCount(processes)}`,
  );
}

export async function planSystem(options: SystemOptions, traces: number): Promise<SystemPlan> {
  const { softFaultTime, transferTime } = options;
  const timed = { ...options, softFaultTime: softFaultTime?.toString(), transferTime: transferTime?.toString() };
  const { choices, frames, times, workers } = await checkBasics(timed, options.frames);
  if (traces === 0) throw new UsageError("give at least one trace");
  if (!frames) throw new UsageError("give the memory that the processes share, such as --frames 512");
  const kinds = parseKinds(options);
  const processCounts = countsIn("--processes", options.processes ?? traces, MAX_PROCESSES);
  const most = processCounts[processCounts.length - 1];
  const forks =
    options.fork === undefined ? [] : itemsOf(options.fork).map((fork) => parseFork(fork, processCounts[0]));
  if (most + forks.length > MAX_PROCESSES)
    throw new UsageError(`--fork makes over ${formatCount(MAX_PROCESSES)} processes`);
  const allocations = kinds.flatMap((kind) => allocationsOf(kind, choices, options));
  const looksAhead = choices.find(({ policy }) => policy.name === "opt" && POLICIES.includes(policy));
  if (looksAhead && kinds.includes("global") && most + forks.length > 1) {
    throw new UsageError(`--policy ${looksAhead.label} needs equal or proportional allocation: ${NO_FUTURE}`);
  }
  const notes: string[] = [];
  if (options.policies && !allocations.some((allocation) => "choice" in allocation)) {
    notes.push(`--policy is not used: ${kinds.join(" and ")} control chooses the pages that leave`);
  }
  if (most < traces) notes.push(`with ${formatCount(most)} of ${traces} traces running, the rest are not used`);
  return {
    allocations,
    frames,
    processCounts,
    priorities: parsePriorities(options.priorities, traces),
    forks,
    quantum: parseQuantum(options.quantum ?? DEFAULTS.quantum, times),
    shareCode: options.shareCode === true,
    times,
    workers,
    notes,
  };
}
