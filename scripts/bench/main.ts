// Every size of the four default policies on one thread, against the plain replay in the same run.
import { join } from "node:path";
import { choosePolicy, KERNELS } from "@faultcurve/engine";
import { textTable } from "@faultcurve/report";
import { DEFAULT_POLICIES, sweep } from "@faultcurve/runner";
import { describeTrace, readTrace } from "@faultcurve/trace";
import { Bench } from "tinybench";

const publicTraces = process.env.FAULTCURVE_TRACES;
const trace = await readTrace(publicTraces ? join(publicTraces, "classic/gcc.trace.gz") : "traces/cc1.fct");
console.log(describeTrace(trace));

const sample = new Float64Array(16).map((_, at) => Math.ceil(((at + 0.5) * trace.pages) / 16));
const bench = new Bench({ iterations: 3, time: 0, warmupIterations: 1, warmupTime: 0, throws: true });
const groups = [...DEFAULT_POLICIES.map((policy) => [policy]), DEFAULT_POLICIES];
for (const policies of groups) {
  bench.add(`sweep ${policies}`, () => sweep(trace, { policies, frames: "all", workers: 1 }), { async: true });
  bench.add(`replay ${policies}`, () =>
    policies.map((policy) => KERNELS.replay(trace, choosePolicy(policy), sample, 0)),
  );
}
await bench.run();

function seconds(name: string): number {
  const result = bench.getTask(name)?.result;
  if (result?.state !== "completed") throw new Error(`${name} did not finish`);
  return result.latency.p50 / 1000;
}

const rows = groups.map((policies) => {
  const ours = seconds(`sweep ${policies}`);
  const plain = (seconds(`replay ${policies}`) * trace.pages) / sample.length;
  return [policies.join(","), ours.toFixed(2), plain.toFixed(0), (plain / ours).toFixed(0)];
});
console.log(textTable([["every size", "sweep, s", "plain replay, s", "ratio"], ...rows], 1));
console.log(`The plain replay is extrapolated from ${sample.length} evenly spread sizes.`);
