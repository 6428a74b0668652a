export { type ModelOutput, modelFigures, writeModelOutput, writeModelTables } from "./output.ts";
export { type PageSizeRow, presentPageSizes } from "./page-sizes.ts";
export {
  type BufferingRow,
  type CompressionRow,
  type PlainColumns,
  presentBuffering,
  presentCompression,
} from "./pools.ts";
export { type Named, type Presentation, rowsCsv, rowsJson } from "./presentation.ts";
export { presentRuns } from "./run-charts.ts";
export type { SystemRun } from "./runs.ts";
export { summariseCosts } from "./slowdown.ts";
export { presentTlb, type TlbRow, type TranslationColumns } from "./tlb.ts";
