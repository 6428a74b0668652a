import { readFile } from "node:fs/promises";
import { join } from "node:path";
import ownPackage from "../../../package.json" with { type: "json" };
import type { Provenance } from "./results.ts";

const FORMAT = "faultcurve-results";
/** Raise this when a file of the folder changes its meaning. New files and columns need no new version. */
export const RESULTS_VERSION = 1;

export interface Manifest extends Provenance {
  version: number;
  files?: readonly string[];
}

export function manifestText({ title, command, traces, settings = {} }: Provenance, files: readonly string[]): string {
  return `${JSON.stringify({ format: FORMAT, version: RESULTS_VERSION, faultcurve: ownPackage.version, title, command, traces, settings, files }, null, 2)}\n`;
}

/** Undefined if the folder has none of ours. */
export async function readManifest(folder: string): Promise<Manifest | undefined> {
  const manifest = await readFile(join(folder, "manifest.json"), "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  return manifest?.format === FORMAT ? manifest : undefined;
}
