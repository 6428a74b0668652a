// How far the line through a default grid lies from the curve, against the even grid of an earlier release.
import { writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { ONE_THREAD } from "./every-size.ts";
import { OUR_TRACE, publicTraces, scratch } from "./inputs.ts";
import { type Row, rowsOf } from "./release.ts";
import { atMost, rounded, type Setup, show, skip } from "./section.ts";
import { faultcurveOnce } from "./timing.ts";

const EXAMPLE = resolve("examples/used-twice.ts");
/** Every size of a block trace would take hours, so the curve is known at these, which no grid favours. */
const MANY_SIZES = "3..all:x1.009";

/** As a share of the true count, on logarithmic axes. */
function largestError(grid: readonly Row[], curve: readonly Row[]): number {
  let largest = 0;
  for (const { frames, faults } of curve) {
    const next = grid.findIndex((row) => row.frames >= frames);
    const [left, right] = [grid[next - 1], grid[next]];
    const along = right.frames === frames ? 1 : Math.log(frames / left.frames) / Math.log(right.frames / left.frames);
    const drawn = along === 1 ? right.faults : left.faults * (right.faults / left.faults) ** along;
    largest = Math.max(largest, Math.abs(drawn / faults - 1));
  }
  return largest;
}

export async function grids({ release }: Setup): Promise<void> {
  if (!release) return skip("Grids", "--release");
  // Without its claim the example needs a grid, and with it gives the whole curve.
  const unclaimed = join(scratch, "unclaimed.ts");
  const create = "(...given) => ({ ...policy.create(...given), lastHits: undefined })";
  writeFileSync(
    unclaimed,
    `import policy from ${JSON.stringify(EXAMPLE)}; export default { name: "mine", create: ${create} };`,
  );
  const cases = [
    [OUR_TRACE, unclaimed, EXAMPLE, "all"],
    ...publicTraces("arc/OLTP.lis.gz").flatMap((path) => ["arc", "fifo"].map((name) => [path, name, name, MANY_SIZES])),
  ];
  const rows = cases.map(([path, policy, exact, frames]) => {
    const curve = rowsOf(faultcurveOnce("sweep", path, "--policy", exact, "--frames", frames, "--csv"));
    const [before, now] = [
      () => release.sweep(path, policy),
      () => faultcurveOnce("sweep", path, "--policy", policy, ...ONE_THREAD),
    ].map((sweep) => {
      const finished = sweep();
      const grid = rowsOf(finished);
      const error = largestError(grid, curve);
      return { error, cells: [`${grid.length}`, rounded(finished.seconds), `${rounded(100 * error)}%`] };
    });
    return [
      `${basename(path)} ${basename(policy)}`,
      ...before.cells,
      ...now.cells,
      atMost(now.error / before.error, 0.5),
    ];
  });
  const head = ["the release's sizes", "s", "largest error", "our sizes", "s", "largest error", "ratio"];
  show("Grids", ["", ...head], rows);
}
