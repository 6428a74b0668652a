export type { CostModel } from "./cost-model.ts";
export { measureCosts, planCosts, presentCosts } from "./costs.ts";
export type { Fields, ModelOptions } from "./fields.ts";
export { COST_MODELS, costModelNamed } from "./models/index.ts";
export { runSystem } from "./system.ts";
export { planSystem, SYSTEM_FIELDS } from "./system-options.ts";
