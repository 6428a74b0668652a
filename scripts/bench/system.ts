// Eight processes under global Clock, against the plain replay of the same references in the same run.

import { formatCount } from "@faultcurve/core";
import { choosePolicy, finish, KERNELS } from "@faultcurve/engine";
import { textTable } from "@faultcurve/report";
import type { Trace } from "@faultcurve/trace";
import { Bench } from "tinybench";
import { checkTimes } from "../../packages/models/src/shared/times.ts";
import type { Scenario } from "../../packages/models/src/system/scenario.ts";
import { simulation } from "../../packages/models/src/system/simulate.ts";

const PROCESSES = 8;
const MOST_TIMES_PLAIN = 5;
/** Of the pages of all eight: from thrashing, where most of the work is scheduling, to no eviction at all. */
const MEMORY_SHARES = [0.02, 0.1, 0.5, 1];

/**
 * The processes take the traces in turn. The baseline replays each one alone, in its share of its own pages.
 * `met` tells whether every ratio is within the target.
 */
export async function benchSystem(traces: readonly Trace[]): Promise<{ report: string; met: boolean }> {
  const choice = choosePolicy("clock");
  const programs = Array.from({ length: PROCESSES }, (_, at) => ({ trace: traces[at % traces.length], priority: 1 }));
  const references = programs.reduce((sum, { trace }) => sum + trace.ids.length, 0);
  const times = checkTimes({ device: "ssd" });
  const rows: string[][] = [];
  let met = true;
  for (const share of MEMORY_SHARES) {
    const shares = programs.map(({ trace }) => Math.ceil(share * trace.pages));
    const frames = shares.reduce((sum, part) => sum + part);
    const allocation = { kind: "global", choice } as const;
    const scenario: Scenario = { programs, forks: [], frames, allocation, quantum: 10_000, shareCode: false, times };
    const bench = new Bench({ iterations: 5, time: 0, warmupIterations: 1, warmupTime: 0, throws: true });
    bench.add("system", () => finish(simulation(scenario)));
    bench.add("plain", () =>
      programs.map(({ trace }, at) => finish(KERNELS.replay(trace, choice, Float64Array.of(shares[at]), 0))),
    );
    const [system, plain] = (await bench.run()).map(({ name, result }) => {
      if (result.state !== "completed") throw new Error(`${name} did not finish`);
      return result.latency.p50;
    });
    const faults = finish(simulation(scenario)).processes.reduce((sum, process) => sum + process.faults, 0);
    rows.push([
      formatCount(frames),
      formatCount(faults),
      system.toFixed(0),
      plain.toFixed(0),
      (system / plain).toFixed(2),
    ]);
    met &&= system / plain <= MOST_TIMES_PLAIN;
  }
  const title = `${PROCESSES} processes under global Clock, ${formatCount(references)} references`;
  const table = textTable([["frames", "faults", "system, ms", "plain replay, ms", "ratio"], ...rows]);
  return {
    report: `${title}\n${table}\nTarget: a ratio of at most ${MOST_TIMES_PLAIN}: ${met ? "met" : "MISSED"}`,
    met,
  };
}
