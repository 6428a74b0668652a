// What holds of every fault curve, whatever its policy and its kernel. Caffeine's simulator checks its runs likewise.
import { type BugError, formatCount } from "@faultcurve/core";
import { isStackAlgorithm, isVariable, mayClean, opt, pff } from "@faultcurve/engine";
import { breach } from "../shared/laws.ts";
import type { Results } from "../shared/model.ts";
import { choiceOf, fixedChoiceOf } from "../shared/portable.ts";
import type { CurveShapes } from "./count.ts";

type Facts = CurveShapes["facts"];
type Counted = Results<CurveShapes>["series"][number];

function broken(law: string, { task, points, columns }: Counted, at: number, against: object): BugError {
  const found = { faults: columns.faults[at], writeBacks: columns.writeBacks[at], ...against };
  return breach(law, `${task.policy.name} at ${formatCount(points[at])}`, found);
}

function checkAlone(facts: Facts, curve: Counted): void {
  const { references, coldFaults, pages, sampleRate } = facts;
  const {
    points,
    columns: { faults, writeBacks },
  } = curve;
  const choice = choiceOf(curve.task.policy);
  const fixed = !isVariable(choice);
  const neverRises = fixed ? isStackAlgorithm(choice) : choice.variable !== pff;
  // Estimates are rounded one by one, so a difference of two of them proves nothing.
  const writesOnlyVictims = fixed && !mayClean(choice) && sampleRate === undefined;
  for (let at = 0; at < points.length; at++) {
    // Each fault evicts, unless it finds a frame that the warm-up left empty.
    const evictions = faults[at] - (Math.min(points[at], pages) - Math.min(points[at], pages - coldFaults));
    let law: string | undefined;
    if (!(coldFaults <= faults[at] && faults[at] <= references)) law = "cold faults ≤ faults ≤ references";
    else if (!(writeBacks[at] >= 0) || (writesOnlyVictims && writeBacks[at] > evictions))
      law = "write-backs ≤ evictions";
    else if (fixed && points[at] >= pages && faults[at] !== coldFaults) law = "only cold faults once every page fits";
    else if (neverRises && at > 0 && faults[at] > faults[at - 1]) law = "a stack policy's faults never rise";
    if (law) throw broken(law, curve, at, facts);
  }
}

/** OPT is best from where it stands. After a warm-up another policy may stand better, by a fault for each frame. */
function checkAgainstOpt(curve: Counted, best: Counted): void {
  const { points, columns, task } = curve;
  for (let at = 0, other = 0; at < points.length; at++) {
    while (other < best.points.length && best.points[other] < points[at]) other++;
    if (best.points[other] !== points[at]) continue;
    const least = best.columns.faults[other] - (task.warmup > 0 ? points[at] : 0);
    if (columns.faults[at] < least)
      throw broken("no policy faults less than OPT", curve, at, { opt: best.columns.faults[other] });
  }
}

export function checkCurves(results: readonly Results<CurveShapes>[]): void {
  for (const { facts, series } of results) for (const curve of series) checkAlone(facts, curve);
  const exact = results.flatMap(({ facts, series }) => (facts.sampleRate === undefined ? series : []));
  const fixed = exact.filter(({ columns }) => columns.spaceTime === undefined);
  const best = fixed.find(({ task }) => fixedChoiceOf(task.policy).policy === opt);
  const [first, ...others] = fixed.filter(({ points }) => points[0] === 1);
  const odd = others.find(({ columns }) => columns.faults[0] !== first.columns.faults[0]);
  if (odd)
    throw broken("all policies fault alike in one frame", odd, 0, {
      [first.task.policy.name]: first.columns.faults[0],
    });
  if (best) for (const curve of fixed) checkAgainstOpt(curve, best);
}
