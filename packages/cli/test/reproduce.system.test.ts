import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rebuild, shippedExperiments } from "../../../scripts/shipped-experiments.ts";
import { newFolder } from "../../trace/test/support.ts";
import { faultcurve, ROOT } from "./support.ts";

const ADVICE = "if the change is meant, commit what `npm run reproduce` gives";
const experiments = await shippedExperiments(ROOT);

/** A diff of two whole curves would be too long to read. */
function firstDifference(committedPath, freshPath) {
  const [committed, fresh] = [committedPath, freshPath].map((path) => readFileSync(path, "utf8").split(/(?<=\n)/));
  const longer = committed.length > fresh.length ? committed : fresh;
  const at = longer.findIndex((_, line) => committed[line] !== fresh[line]);
  return at < 0 ? undefined : { line: at + 1, committed: committed[at], fresh: fresh[at] };
}

for (const experiment of experiments) {
  test.skipIf(experiment.skipped)(`the CSVs in results/${experiment.name} are what the code gives`, () => {
    const fresh = newFolder();
    rebuild(ROOT, experiment, fresh);
    const committed = readdirSync(experiment.results).filter((name) => name.endsWith(".csv"));
    expect(committed, ADVICE).not.toEqual([]);
    for (const name of committed) {
      expect(firstDifference(join(experiment.results, name), join(fresh, name)), `${name}: ${ADVICE}`).toBeUndefined();
    }
  });
}

test("the committed schema is the one that the code checks files with", () => {
  const committed = readFileSync(join(ROOT, "experiments/experiment.schema.json"), "utf8");
  expect(JSON.parse(committed), ADVICE).toEqual(JSON.parse(faultcurve(["run", "--schema"]).stdout));
});
