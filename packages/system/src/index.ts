export { type CostOptions, type Costs, checkCosts, firstWithin, runTime, withCosts } from "./costs/access-time.ts";
export { countBuffering } from "./costs/buffering.ts";
export { countCompression } from "./costs/compression.ts";
export { invertedTableBytes, multiLevelTable, type TableShape, textbookPageSize } from "./costs/page-table.ts";
export { plainCost, type Run } from "./costs/replay.ts";
export { countTlb, type TlbShape } from "./costs/tlb.ts";
export { codePages } from "./processes/address-spaces.ts";
export { NO_FUTURE } from "./processes/global-pager.ts";
export {
  type Allocation,
  type Fork,
  type ProcessResult,
  programsOf,
  type Scenario,
  type SystemResult,
} from "./processes/scenario.ts";
export { requireFrames } from "./processes/shares.ts";
export { simulate } from "./processes/simulate.ts";
export { checkTimes, DEVICES, describeTimes, formatTime, parseTime, type TimeOptions, type Times } from "./times.ts";
