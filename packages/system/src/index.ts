export { type CostOptions, type Costs, checkCosts, firstWithin, withCosts } from "./costs/access-time.ts";
export { DEVICES, describeTimes, formatTime, type TimeOptions, type Times } from "./times.ts";
