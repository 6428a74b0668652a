// The public API. Whatever is exported here must keep working in every later release.
export { type Curve, definePolicy, type Mmu, type Policy, type Replacer } from "@faultcurve/engine";
export { type Anomaly, findAnomalies, writeResults } from "@faultcurve/report";
export { type SweepOptions, type SweepResult, sweep } from "@faultcurve/runner";
export { InputError, type ReadOptions, readTrace, type Trace, traceFromPages, UsageError } from "@faultcurve/trace";
