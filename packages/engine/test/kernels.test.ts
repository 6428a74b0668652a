import { traceFromPages } from "@faultcurve/trace";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { seeded } from "../../trace/test/support.ts";
import { count, sizesUpTo, workloads } from "./support.ts";

const RING_POLICIES = ["fifo", "clock", "clock:load-bit=0"];
const PAIRS = [
  ["lru-stack", "lru"],
  ["opt-stack", "opt"],
  ["opt-bisection", "opt"],
  ...RING_POLICIES.map((policy) => ["ring-lanes", policy]),
  ...RING_POLICIES.map((policy) => ["policy-lanes", policy]),
];

describe.each(PAIRS)("%s equals the plain replay of %s at every size", (kernel, policy) => {
  const agrees = ({ trace, warmup }, sizes = sizesUpTo(trace.pages + 1)) => {
    expect(count(trace, policy, sizes, { kernel, warmup })).toEqual(count(trace, policy, sizes, { warmup }));
  };

  test("on few pages", () => fc.assert(fc.property(workloads(), agrees), seeded(200)));

  test("on enough pages for several words of lanes and a deep stack", () => {
    fc.assert(fc.property(workloads({ pages: 110, length: 1500 }), agrees), seeded(15));
  });

  test("at 1,024 sizes at once", () => {
    const pages = Array.from({ length: 5000 }, (_, time) => (time * time * 31 + (time >> 2)) % 1100);
    const trace = traceFromPages(pages, { writes: pages.map((_, time) => time % 7 === 0) });
    agrees({ trace, warmup: 4200 }, sizesUpTo(1024));
  });
});
