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
export * from "./explain/index.ts";
export { needsTrace, traceFigures } from "./figures/index.ts";
export { stretchEnds } from "./figures/kind.ts";
export { stepsFigure } from "./figures/steps.ts";
export { groupBy } from "./group-by.ts";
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
export { formatOfFile, renderFigure, writeFigureFile, writeFigures } from "./render/write.ts";
export { protectFromResults, type ResultDetails, writeResults } from "./results.ts";
export { type Cell, csvLines, curvesCsv, curvesJson, jsonRows } from "./rows.ts";
export { shellCommand } from "./shell.ts";
export { summarise } from "./summary.ts";
export * from "./system/index.ts";
export { textTable } from "./text-table.ts";

/** What `plot` needs. It loads csv-parse, which other commands should not wait for. */
export const plotting = () => import("./replot.ts");
