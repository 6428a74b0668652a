export { formatSteps, type StepNotation } from "./explain/notations.ts";
export { headed, pack, payloadHtml, saveButton, tag } from "./html/parts.ts";
export { type Manifest, type Provenance, RESULTS_VERSION, readManifest } from "./manifest.ts";
export { type Names, namesAmong, namesIn } from "./names/names.ts";
export { checkFolder, type FolderDetails, type Output, type Section, tableFiles } from "./output.ts";
export { type Figure, labelFor } from "./render/figure.ts";
export { withFont } from "./render/fonts.ts";
export { lineFigure } from "./render/lines.ts";
export { checkLook, fileStem, LOOK, LOOK_OPTIONS, type Look } from "./render/look.ts";
export { type Picture, pictureOf } from "./render/picture.ts";
export type { Axis, Boxes, Chart, Line, Plot, Tick } from "./render/plot.ts";
export { firstAtLeast, pointsWithin, rulersOf } from "./render/rulers.ts";
export { stepsFigure } from "./render/steps.ts";
export { DISTINCT_STYLES, type Style, stylesFor } from "./render/styles.ts";
export { thinned, visibleRises } from "./render/thin.ts";
export { type Domain, placeOn, type Ruler, ticksOf, valueAt } from "./render/ticks.ts";
export { filesOf, formatOfFile, prepareToDraw, writeFigure } from "./render/write.ts";
export { type Cell, csvLines, csvOf, jsonOf, ROWS_A_PIECE, type Row, rowsOf, type Sheet, sheetOf } from "./rows.ts";
export { shellCommand } from "./shell.ts";
export { latexTables, markdownTables, type Table } from "./tables.ts";
export { textTable } from "./text-table.ts";

// These load on demand, since a command that only prints rows should not pay for them at start-up.
export const loadFolder = (): Promise<typeof import("./folder.ts")> => import("./folder.ts");
