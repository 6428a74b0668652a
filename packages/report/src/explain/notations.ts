import type { StepTable } from "@faultcurve/engine";
import type { Labelling } from "../names/names.ts";
import { forReaders } from "./grid.ts";
import { latexSteps } from "./latex.ts";
import { markdownSteps } from "./markdown.ts";
import { terminalSteps } from "./terminal.ts";

const TEXT_NOTATIONS = { terminal: terminalSteps, markdown: markdownSteps, latex: latexSteps };

export type StepNotation = keyof typeof TEXT_NOTATIONS | "json";

/** Step tables one above the other. `width` is the characters at which a long string wraps. */
export function formatSteps(
  tables: readonly StepTable[],
  notation: StepNotation,
  width?: number,
  look?: Labelling,
): string {
  if (notation === "json") return JSON.stringify(tables);
  return (notation === "terminal" ? tables : forReaders(tables, look))
    .map((table) => TEXT_NOTATIONS[notation](table, width))
    .join(notation === "terminal" ? "\n\n\n" : "\n\n");
}
