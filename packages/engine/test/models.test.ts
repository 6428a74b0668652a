import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../trace/test/support.ts";
import { choosePolicy } from "../src/choice.ts";
import { BASELINE_MODELS } from "./models/baselines.ts";
import { LINUX_MODELS } from "./models/linux.ts";
import { RESEARCH_MODELS } from "./models/research.ts";
import { runModel } from "./models/run.ts";
import { TEXTBOOK_MODELS } from "./models/textbook.ts";
import { count, replayRemoving, sizesUpTo, withRemovals, workloads } from "./support.ts";

const MODELS = { ...TEXTBOOK_MODELS, ...RESEARCH_MODELS, ...BASELINE_MODELS, ...LINUX_MODELS };

test.each(Object.keys(MODELS))("the plain replay of %s equals its naive model", (policy) => {
  const property = fc.property(workloads(), ({ trace, warmup }) => {
    const sizes = [...sizesUpTo(trace.pages + 1)];
    const expected = sizes.map((frames) => runModel(MODELS[policy], trace, frames, warmup));
    expect(count(trace, policy, sizes, { warmup })).toEqual({
      faults: expected.map((counts) => counts.faults),
      writeBacks: expected.map((counts) => counts.writeBacks),
    });
  });
  fc.assert(property, seeded(100));
});

test.each(Object.keys(MODELS))("%s equals its naive model when pages are removed", (policy) => {
  const property = fc.property(withRemovals, ({ trace, removals }) => {
    for (const frames of [1, 2, 3, 4, 6, 8]) {
      const expected = runModel(MODELS[policy], trace, frames, 0, removals);
      expect(replayRemoving(trace, choosePolicy(policy), frames, removals)).toMatchObject(expected);
    }
  });
  fc.assert(property, seeded(40));
});

test.each(Object.keys(LINUX_MODELS))("%s equals its naive model in memories larger than its batches", (policy) => {
  const property = fc.property(workloads({ pages: 300, length: 2500 }), ({ trace, warmup }) => {
    for (const frames of [40, 150]) {
      const { faults, writeBacks } = runModel(MODELS[policy], trace, frames, warmup);
      expect(count(trace, policy, [frames], { warmup })).toEqual({ faults: [faults], writeBacks: [writeBacks] });
    }
  });
  fc.assert(property, seeded(3));
});
