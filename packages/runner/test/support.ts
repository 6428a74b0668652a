import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvOf } from "@faultcurve/report";
import { loadExperiment } from "../src/experiment-file/load.ts";
import { complete } from "../src/schedule/complete.ts";
import { Run } from "../src/schedule/run.ts";

/** Runs an experiment on this thread, and gives all that it would write or print but the figures. */
export async function runData(folder, data, store = undefined) {
  const file = join(folder, "e.json");
  writeFileSync(file, JSON.stringify(data));
  const run = new Run(await loadExperiment(file), { store, workers: 1 });
  const { outputs, met } = await complete(run);
  const shown = [...outputs.values()].flatMap(({ sheets, summary }) => [
    ...sheets.map((sheet) => [...csvOf(sheet)].join("")),
    summary(),
  ]);
  return { shown, met, failures: [...run.failures.keys()], tally: run.tally };
}
