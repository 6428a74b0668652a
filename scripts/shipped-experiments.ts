import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { experimentFiles } from "@faultcurve/runner";

export interface Shipped {
  name: string;
  file: string;
  /** The folder of its committed output. */
  results: string;
  /** It needs a trace that we may not ship, and that is not at hand. */
  skipped: boolean;
}

const publicTraces = process.env.FAULTCURVE_TRACES;
const COLLECTIONS = ["classic", "arc", "pages"];

/** The collection of public traces that has a file which the experiment names. */
function traceFolderFor(file: string): string | undefined {
  if (!publicTraces) return undefined;
  const paths = Array.from(readFileSync(file, "utf8").matchAll(/\bpath: ([^\s,]+)/g), (match) => match[1]);
  const folders = COLLECTIONS.map((name) => join(publicTraces, name));
  return folders.find((folder) => paths.some((path) => existsSync(join(folder, path))));
}

/** Once a folder of public traces is named, an absent one is a failure. */
async function lacksPublicTrace(file: string): Promise<boolean> {
  if (publicTraces || !/\bsource:/.test(readFileSync(file, "utf8"))) return false;
  const { sources } = await (await experimentFiles()).loadExperiment(file);
  return sources.some(({ content }) => "absent" in content);
}

export function shippedExperiments(root: string): Promise<Shipped[]> {
  const names = readdirSync(join(root, "experiments")).filter((name) => name.endsWith(".yaml"));
  return Promise.all(
    names.sort().map(async (fileName) => {
      const [name, file] = [basename(fileName, ".yaml"), join(root, "experiments", fileName)];
      return { name, file, results: join(root, "results", name), skipped: await lacksPublicTrace(file) };
    }),
  );
}

/** Runs the built command into an empty folder, so that no count comes from a store. Throws if it fails. */
export function rebuild(root: string, { name, file }: Shipped, emptyFolder: string): void {
  const call = [join(root, "dist/cli.js"), "run", file, "--out", emptyFolder];
  const traceFolder = traceFolderFor(file);
  if (traceFolder) call.push("--traces", traceFolder);
  const { status, stderr } = spawnSync(process.execPath, call, { encoding: "utf8" });
  if (status !== 0) throw new Error(`${name} failed:\n${stderr}`);
}
