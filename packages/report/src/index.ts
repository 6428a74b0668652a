export {
  describeEvidence,
  EVIDENCE_COLUMNS,
  type Evidence,
  evidenceFigure,
  evidenceRow,
} from "./anomalies/evidence.ts";
export { caveatsOf, listAnomalies, worstOfEach } from "./anomalies/listing.ts";
export { risesBeyondNoise } from "./anomalies/noise.ts";
export { type Anomaly, findAnomalies } from "./anomalies/rises.ts";
export { anomaliesCsv, anomaliesJson } from "./anomalies/rows.ts";
export { describeSearch, SEARCH_COLUMNS, type SearchResult, searchRows } from "./anomalies/search-result.ts";
export { formatSteps, type StepNotation } from "./explain/notations.ts";
export { needsTrace, traceFigures } from "./figures/index.ts";
export { stretchEnds } from "./figures/kind.ts";
export { stepsFigure } from "./figures/steps.ts";
export { checkFigure, checkFigures, checkTable, OptionError } from "./options/check.ts";
export {
  FIGURE_FIELDS,
  type Field,
  type FigureOptions,
  LOOK_FIELDS,
  TABLE_FIELDS,
  type TableOptions,
} from "./options/fields.ts";
export { matchingLabels } from "./options/select.ts";
export type { Figure, Look } from "./render/figure.ts";
export { lineFigure } from "./render/lines.ts";
export { formatOfFile, writeFigureFile, writeFigures } from "./render/write.ts";
export { protectFromResults, type ResultDetails, writeResults } from "./results.ts";
export { type Cell, csvLines, curvesCsv, curvesJson, jsonRows } from "./rows.ts";
export { shellCommand } from "./shell.ts";
export { summarise } from "./summary.ts";
export { type ModelOutput, modelFigures, writeModelOutput, writeModelTables } from "./system/output.ts";
export { type PageSizeRow, presentPageSizes } from "./system/page-sizes.ts";
export {
  type BufferingRow,
  type CompressionRow,
  type PlainColumns,
  presentBuffering,
  presentCompression,
} from "./system/pools.ts";
export { type Named, type Presentation, rowsCsv, rowsJson } from "./system/presentation.ts";
export { presentRuns } from "./system/run-charts.ts";
export type { SystemRun } from "./system/runs.ts";
export { summariseCosts } from "./system/slowdown.ts";
export { presentTlb, type TlbRow, type TranslationColumns } from "./system/tlb.ts";
export { textTable } from "./text-table.ts";

/** What `plot` needs. It loads csv-parse, which other commands should not wait for. */
export const plotting = () => import("./replot.ts");
