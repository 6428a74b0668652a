import { findAnomalies, readTrace, sweep, writeResults } from "faultcurve";

const trace = await readTrace("node_modules/faultcurve/traces/cc1.fct", { pageSize: "64K" });
const { curves, failures } = await sweep(trace, { policies: ["lru", "fifo", "./clean-first.ts"], frames: "all" });
for (const { policy, message } of failures) console.error(`${policy}: ${message}`);
for (const curve of curves) console.log(`${curve.policy}: ${findAnomalies(curve).length} anomalies`);

await writeResults("results/compare", curves, {
  figures: [{ kind: "curves", name: "write-backs", y: "write-backs", formats: ["pdf"] }],
});
