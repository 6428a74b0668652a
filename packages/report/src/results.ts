import { join } from "node:path";
import type { Curve } from "@faultcurve/engine";
import { protectInputs, writeAtomically } from "@faultcurve/trace";
import { curvesCsv } from "./rows.ts";

/** Raise this when a file of the folder changes its meaning. New files and columns need no new version. */
const RESULTS_VERSION = 1;
const FILES = ["curves.csv", "curves.svg", "curves.png", "manifest.json"];

export function protectFromResults(folder: string, inputs: readonly string[]): Promise<void> {
  return protectInputs(
    FILES.map((file) => join(folder, file)),
    inputs,
  );
}

/** Writes the counts first, so that they survive whatever goes wrong with a figure. Returns the files' names. */
export async function writeResults(folder: string, curves: readonly Curve[], settings: object = {}): Promise<string[]> {
  await writeAtomically(join(folder, "curves.csv"), curvesCsv(curves));
  const manifest = { format: "faultcurve-results", version: RESULTS_VERSION, settings };
  await writeAtomically(join(folder, "manifest.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const { drawCurves } = await import("./figures/draw.ts");
  const { svg, png } = await drawCurves(curves);
  await writeAtomically(join(folder, "curves.svg"), svg);
  await writeAtomically(join(folder, "curves.png"), png);
  return FILES;
}
