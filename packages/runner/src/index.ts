export * from "./anomalies/index.ts";
export * from "./experiment/index.ts";
export { checkOptions, DEFAULT_POLICIES, type SweepOptions, type SweepSettings } from "./settings.ts";
export { type SweepResult, sweep } from "./sweep.ts";
export * from "./system/index.ts";
