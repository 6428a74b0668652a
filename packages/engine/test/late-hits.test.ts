import { Random } from "@faultcurve/core";
import { traceFromPages } from "@faultcurve/trace";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../trace/test/support.ts";
import { choosePolicy } from "../src/choice.ts";
import { KERNELS } from "../src/kernels/index.ts";
import { lastHitsOf } from "../src/kernels/machine.ts";
import { finish } from "../src/kernels/pass.ts";
import { PlainMemory } from "../src/kernels/replay.ts";
import { POLICIES } from "../src/policies/index.ts";
import { priorityOf } from "../src/traits.ts";
import { count, sizesUpTo } from "./support.ts";

/** As a program does, it stays long with a few pages, so that many hits fall between two faults. */
function programLike(seed, pages, length) {
  const random = new Random(seed);
  const hot = Array.from({ length: 1 + random.below(6) }, () => random.below(pages));
  const calm = 2 + random.below(30);
  const list = Array.from({ length }, () => {
    if (random.below(calm) === 0) hot[random.below(hot.length)] = random.below(1 + random.below(pages));
    return hot[random.below(1 + random.below(hot.length))];
  });
  return traceFromPages(list, { writes: list.map(() => random.below(9) === 0) });
}

const programs = fc.noBias(
  fc.record({ seed: fc.nat(), pages: fc.integer({ min: 2, max: 45 }), warmup: fc.oneof(fc.constant(0), fc.nat(700)) }),
);

function valuesOf({ choices, min, max, fractional, default: usual }) {
  if (choices) return fc.constantFrom(...choices);
  const within = fractional
    ? fc.nat(100).map((share) => min + (share / 100) * (Math.min(max, 3) - min))
    : fc.integer({ min, max: Math.min(max, min + 20) });
  return fc.oneof(fc.constant(usual), fc.noBias(within), fc.noBias(within));
}

function labelsOf({ name, parameters = {} }) {
  const pairs = Object.entries(parameters).map(([key, values]) => valuesOf(values).map((value) => `${key}=${value}`));
  return fc.tuple(...pairs).map((chosen) => [name, ...chosen].join(":"));
}

function kernelsFor(trace, label) {
  const choice = choosePolicy(label);
  const { replacer } = new PlainMemory(trace, choice, 1);
  return [
    Number.isFinite(lastHitsOf(replacer)) && "policy-lanes",
    replacer.doomedBelow && "newcomer-lanes",
    priorityOf(choice, 1) && "priority-stack",
  ].filter(Boolean);
}

test.each(["arc", "2q", "slru", "lru-k", "s3-fifo", "lirs", "lfu", "mfu", "w-tinylfu"])("%s runs in lanes", (name) => {
  expect(kernelsFor(traceFromPages([0]), name)).toContain("policy-lanes");
});

const OWN_CODE = POLICIES.filter(({ name }) => name !== "opt" && name !== "lru");

test.each(OWN_CODE)("$name has the replay's counts in every kernel, whatever its parameters", (policy) => {
  const agrees = (label, { seed, pages, warmup }) => {
    const trace = programLike(seed, pages, 800);
    const sizes = sizesUpTo(trace.pages);
    const expected = count(trace, label, sizes, { warmup });
    for (const kernel of kernelsFor(trace, label))
      expect(count(trace, label, sizes, { kernel, warmup })).toEqual(expected);
  };
  fc.assert(fc.property(labelsOf(policy), programs, agrees), seeded(40));
});

test("a late hit sees the time and the ticks of its own reference", () => {
  const create = (mmu) => {
    const used = new Array(mmu.frames).fill(0);
    const use = (frame) => {
      used[frame] = 1000 * mmu.ticks + (mmu.now % 50);
    };
    return { victim: () => used.indexOf(Math.min(...used)), loaded: use, hit: use, lastHits: 1 };
  };
  const choice = { label: "mine", policy: { name: "mine", create }, settings: { tick: 37 } };
  const trace = programLike(5, 30, 3000);
  const by = (kernel) => finish(KERNELS[kernel](trace, choice, sizesUpTo(trace.pages), 100));
  expect(by("policy-lanes")).toEqual(by("replay"));
});
