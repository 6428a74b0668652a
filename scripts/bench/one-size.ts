// The kernel that the planner picks for a single size, with all policies in one process.

import { formatCount } from "@faultcurve/core";
import { choosePolicy, finish, KERNELS, planBands, profileTrace } from "@faultcurve/engine";
import { PROGRAM_TRACE, publicTraces } from "./inputs.ts";
import { PEER_NAMES } from "./peer.ts";
import { atLeast, inputAt, rounded, type Setup, show } from "./section.ts";
import { timeKernel } from "./timing.ts";

/** Of the trace's pages. */
const MEMORY_SHARE = 0.1;

export async function oneSize({ baseline, peer }: Setup): Promise<void> {
  for (const path of [PROGRAM_TRACE, ...publicTraces("arc/P3.lis.gz")]) {
    const input = await inputAt(path);
    const { trace } = input;
    const sizes = Float64Array.of(Math.round(MEMORY_SHARE * trace.pages));
    const profile = profileTrace(trace, 0);
    const rows = [];
    for (const policy of Object.keys(PEER_NAMES)) {
      const choice = choosePolicy(policy);
      const [{ kernel }] = planBands(profile, choice, sizes);
      const ours = await timeKernel(() => finish(KERNELS[kernel](trace, choice, sizes, 0)));
      const theirs = await baseline.steadySeconds(input, policy, sizes[0]);
      const rates = [theirs, ours].map((seconds) => rounded(trace.ids.length / seconds / 1e6));
      rows.push([policy, ...rates, peer ? atLeast(theirs / ours, 1) : rounded(theirs / ours)]);
    }
    const head = ["policy", `${baseline.name}, M/s`, "ours, M/s", "ratio"];
    show(`One size of ${trace.name}, ${formatCount(sizes[0])} frames`, head, rows);
  }
}
