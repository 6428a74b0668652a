export { type Anomaly, findAnomalies } from "./anomalies.ts";
export * from "./explain/index.ts";
export { protectFromResults, writeResults } from "./results.ts";
export { type Cell, csvLines, curvesCsv, curvesJson, jsonRows } from "./rows.ts";
export { shellCommand } from "./shell.ts";
export { summarise } from "./summary.ts";
export * from "./system/index.ts";
export { textTable } from "./text-table.ts";
