import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, rowsOf } from "./support.ts";

// reproduce.test.ts checks that this file is what the code gives.
const runs = rowsOf(readFileSync(join(ROOT, "results/thrashing/thrashing-runs.csv"), "utf8"));
const utilisation = (allocation) =>
  runs.filter((run) => run.allocation === allocation).map((run) => Number(run.cpu_utilisation));

test("with no control, CPU utilisation rises and then collapses", () => {
  const curve = utilisation("global");
  const peak = Math.max(...curve);
  expect(peak).toBeGreaterThan(curve[0] + 0.1);
  expect(curve.at(-1)).toBeLessThan(peak / 4);
});

test.each(["working-set", "pff"])("under %s control it holds up", (allocation) => {
  expect(utilisation(allocation).at(-1)).toBeGreaterThan(0.9 * Math.max(...utilisation("global")));
});
