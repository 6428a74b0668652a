import { choosePolicy, PlainMemory } from "@faultcurve/engine";
import { traceFromPages } from "@faultcurve/trace";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded } from "../../trace/test/support.ts";
import { count, EVERY_POLICY, sizesUpTo, workloads } from "./support.ts";

const RING_POLICIES = ["fifo", "clock", "clock:load-bit=0"];
const seesHits = (policy) => new PlainMemory(traceFromPages([0]), choosePolicy(policy), 1).replacer.hit;
const SKIPPING = [...EVERY_POLICY.filter((policy) => !seesHits(policy)), "clock:load-bit=0", "aging:bits=32:tick=1"];
const PAIRS = [
  ["lru-stack", "lru"],
  ["opt-stack", "opt"],
  ["opt-bisection", "opt"],
  ...RING_POLICIES.map((policy) => ["ring-lanes", policy]),
  ...SKIPPING.map((policy) => ["policy-lanes", policy]),
];

describe.each(PAIRS)("%s equals the plain replay of %s at every size", (kernel, policy) => {
  const agrees = ({ trace, warmup }, sizes = sizesUpTo(trace.pages + 1)) => {
    expect(count(trace, policy, sizes, { kernel, warmup })).toEqual(count(trace, policy, sizes, { warmup }));
  };

  test("on few pages", () => fc.assert(fc.property(workloads(), agrees), seeded(100)));

  test("on enough pages for several words of lanes and a deep stack", () => {
    fc.assert(fc.property(workloads({ pages: 110, length: 1500 }), agrees), seeded(6));
  });

  if (kernel === "policy-lanes" && policy !== "clock") return;
  test("at 1,024 sizes at once", () => {
    const pages = Array.from({ length: 5000 }, (_, time) => (time * time * 31 + (time >> 2)) % 1100);
    const trace = traceFromPages(pages, { writes: pages.map((_, time) => time % 7 === 0) });
    agrees({ trace, warmup: 4200 }, sizesUpTo(1024));
  });
});
