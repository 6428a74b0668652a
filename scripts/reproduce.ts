// Rebuilds results/NAME from each experiments/NAME.yaml, or from those named, and the schema that editors read.
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf, unknownName } from "@faultcurve/core";
import { experimentFiles, storeIn } from "@faultcurve/runner";
import { writeAtomically } from "@faultcurve/trace";
import { rebuild, type Shipped, shippedExperiments } from "./shipped-experiments.ts";

const ROOT = ".";

/** The old results stay if the run fails, and go whole if it does not, so that no stale file is left among the new. */
function replaceResults(experiment: Shipped): void {
  const fresh = mkdtempSync(join(tmpdir(), "faultcurve-"));
  try {
    rebuild(ROOT, experiment, fresh);
    rmSync(storeIn(fresh), { recursive: true });
    rmSync(experiment.results, { recursive: true, force: true });
    cpSync(fresh, experiment.results, { recursive: true });
  } finally {
    rmSync(fresh, { recursive: true, force: true });
  }
}

function reproduce(experiment: Shipped): string {
  if (experiment.skipped) return `skipped: it needs public traces, and ${experiment.file} says where they are`;
  const start = performance.now();
  try {
    replaceResults(experiment);
    return `rebuilt in ${((performance.now() - start) / 1000).toFixed(1)} s`;
  } catch (error) {
    process.exitCode = 1;
    return `left as it was, because ${messageOf(error)}`;
  }
}

const experiments = await shippedExperiments(ROOT);
const known = experiments.map(({ name }) => name);
const wanted = process.argv.length > 2 ? process.argv.slice(2) : known;
for (const name of wanted.filter((name) => !known.includes(name))) {
  console.error(unknownName("experiment", name, known).message);
  process.exit(2);
}
await writeAtomically(join(ROOT, "experiments/experiment.schema.json"), (await experimentFiles()).jsonSchema());
for (const experiment of experiments.filter(({ name }) => wanted.includes(name))) {
  console.log(`${experiment.results}: ${reproduce(experiment)}`);
}
