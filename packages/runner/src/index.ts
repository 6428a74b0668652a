export * from "./experiment/index.ts";
export { checkOptions, DEFAULT_POLICIES, type SweepOptions } from "./settings.ts";
export { type SweepResult, sweep } from "./sweep.ts";
export * from "./system/index.ts";
