import { countOf, formatBytes, formatCount, spread } from "@faultcurve/core";
import { filesOf, type Output, sheetOf } from "@faultcurve/report";
import type { Context } from "../shared/model.ts";
import { formatShare, groupRows, outputOf, tableOf } from "../shared/presentation.ts";
import { chartsOf, suffixesFor } from "./charts.ts";
import { titleOf } from "./choice.ts";
import { type NamedOutcome, risesIn } from "./outcome.ts";
import { exactBytes, formatView } from "./step-view.ts";

const MOST_ROWS = 36;
const SHEETS = ["", "-steps", "-translations"];

export function filesFor({ name, sources }: Context): string[] {
  const figures = suffixesFor(sources).flatMap((suffix) => filesOf({ name: `${name}-${suffix}`, look: {} }));
  return [...SHEETS.map((suffix) => `${name}${suffix}.csv`), ...figures];
}

/** Each trace under each allocator, by rising memory. */
function curvesOf(outcomes: readonly NamedOutcome[]): NamedOutcome[][] {
  return groupRows(outcomes, ({ trace, allocator }) => `${trace}\n${allocator}`).map(([, curve]) => curve);
}

const bytes = (count: number): string => countOf(count, "byte");

function riseIn(curve: readonly NamedOutcome[]): string | undefined {
  const [{ least }] = curve;
  const relapse = (serving: number, failing: number): string =>
    `more memory fails where less did not: it serves in ${bytes(serving)} and fails in ${formatCount(failing)}`;
  if (least) return least.failsAgain === undefined ? undefined : relapse(least.memory, least.failsAgain);
  const rises = risesIn(curve).map((at) => [curve[at - 1].counts, curve[at].counts]);
  if (rises.length === 0) return undefined;
  const [less, more] = rises.find(([{ failures }]) => failures === 0) ?? rises[0];
  const others = rises.length > 1 ? `; failures rise at ${countOf(rises.length - 1, "other size")} too` : "";
  if (less.failures === 0) return relapse(less.memory_bytes, more.memory_bytes) + others;
  const [before, after] = [less, more].map((run) => `${formatCount(run.failures)} in ${bytes(run.memory_bytes)}`);
  return `more memory means more failures: ${before}, and ${after}${others}`;
}

function notesOn(curve: readonly NamedOutcome[]): string[] {
  const [{ trace, allocator, least }] = curve;
  const doubt =
    least &&
    least.lowerBound < least.memory &&
    `${bytes(least.memory)} serve and a byte less does not, but only sizes below ${formatCount(least.lowerBound)} are proved to fail; more effort proves more`;
  return [riseIn(curve), doubt].flatMap((note) => (note ? `${allocator} on ${trace}: ${note}` : []));
}

function tableFor(trace: string, outcomes: readonly NamedOutcome[]): string {
  const curves = curvesOf(outcomes);
  const shown = curves.flatMap((curve) => spread(curve, Math.max(3, Math.floor(MOST_ROWS / curves.length))));
  const part = shown.length < outcomes.length ? ` (${shown.length} of ${formatCount(outcomes.length)} rows)` : "";
  const moves = outcomes.some(({ counts }) => counts.moved_bytes > 0);
  const memory = ({ counts, least }: NamedOutcome): string =>
    `${least && least.lowerBound < least.memory ? "≤ " : ""}${formatCount(counts.memory_bytes)}`;
  const columns = {
    allocator: ({ allocator }: NamedOutcome) => allocator,
    ...(outcomes[0].least
      ? { "least memory": memory }
      : { memory, failures: ({ counts }: NamedOutcome) => counts.failures }),
    "peak live": ({ counts }: NamedOutcome) => counts.peak_live_bytes,
    "peak held": ({ counts }: NamedOutcome) => counts.peak_held_bytes,
    internal: ({ counts }: NamedOutcome) => formatShare(counts.internal_fragmentation),
    external: ({ counts }: NamedOutcome) => formatShare(counts.external_fragmentation),
    ...(moves && { moved: ({ counts }: NamedOutcome) => formatBytes(counts.moved_bytes) }),
  };
  return `${trace}: ${countOf(outcomes[0].counts.requests, "request")}${part}\n${tableOf(shown, columns, 1)}`;
}

function summarise(outcomes: readonly NamedOutcome[]): string {
  const parts = groupRows(outcomes, ({ trace }) => trace).flatMap(([trace, own]) => [
    ...own.flatMap(({ view, allocator, counts }) =>
      view ? formatView(`${allocator} in ${exactBytes(counts.memory_bytes)}`, view) : [],
    ),
    tableFor(trace, own),
  ]);
  return parts.join("\n\n");
}

export function presentOutcomes(outcomes: readonly NamedOutcome[], context: Context): Output {
  const headOf = ({ trace, allocator, counts }: NamedOutcome) => ({
    trace,
    allocator,
    memory_bytes: counts.memory_bytes,
  });
  const rows = outcomes.map(({ trace, allocator, counts, least }) => {
    const found = least && { lower_bound_bytes: least.lowerBound, fails_again_bytes: least.failsAgain };
    return { trace, allocator, ...counts, ...found };
  });
  const steps = outcomes.flatMap((each) => each.view?.steps.map((step) => ({ ...headOf(each), ...step })) ?? []);
  const translations = outcomes.flatMap((each) =>
    (each.view?.translations ?? []).map(({ segment, offset, right, address, violation }) => {
      return { ...headOf(each), segment, offset, right, address, violation };
    }),
  );
  const sheets = [rows, steps, translations].flatMap((records, at) =>
    records.length > 0 ? sheetOf(context.name + SHEETS[at], records) : [],
  );
  const allocators = [...new Set(outcomes.map(({ allocator }) => allocator))];
  const labels = { ...Object.fromEntries(allocators.map((label) => [label, titleOf(label)])), ...context.look.labels };
  const titled = { ...context, look: { ...context.look, labels } };
  const present = () => ({ summary: summarise(outcomes), charts: chartsOf(outcomes, titled) });
  return { ...outputOf(titled, sheets, present, allocators), notes: curvesOf(outcomes).flatMap(notesOn) };
}
