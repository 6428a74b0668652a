import { Random } from "@faultcurve/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../../trace/test/support.ts";
import { studentTail } from "../../src/curves/anomalies/noise.ts";
import { anomaliesOf, findAnomalies, risesOf, worstPair } from "../../src/curves/anomalies/rises.ts";
import { describeFinding } from "../../src/curves/anomalies/wording.ts";
import { curveOf } from "./support.ts";

const counts = fc.array(fc.nat(12), { minLength: 1, maxLength: 15 });

test("the anomalies are the steps that rise, and the worst pair is the largest rise of any two sizes", () => {
  const property = fc.property(counts, (faults) => {
    const rising = [...faults.keys()].filter((at) => faults[at + 1] > faults[at]).map((at) => at + 1);
    expect(findAnomalies(curveOf(faults)).map((anomaly) => anomaly.frames)).toEqual(rising);
    const largest = Math.max(...faults.flatMap((count, at) => faults.slice(at).map((later) => later - count)));
    const pair = worstPair([curveOf(faults)]);
    expect(pair ? faults[pair.nextFrames - 1] - faults[pair.frames - 1] : 0).toBe(largest);
    if (pair) expect(pair.nextFrames).toBeGreaterThan(pair.frames);
  });
  fc.assert(property, seeded(500));
});

// The critical values of any printed table of Student's t.
test.each([
  [6.314, 1, 0.05],
  [2.92, 2, 0.05],
  [3.747, 4, 0.01],
  [2.262, 9, 0.025],
  [4.297, 9, 0.001],
  [3.385, 30, 0.001],
])("t = %f with %i degrees of freedom has a tail of %f", (t, freedom, tail) => {
  expect(studentTail(t, freedom) / tail).toBeCloseTo(1, 2);
});

function noisyRuns(means, seeds, random) {
  const run = (seed) =>
    curveOf(
      means.map((mean) => mean + random.below(20) + random.below(20)),
      { seed },
    );
  return Array.from({ length: seeds }, (_, seed) => run(seed));
}

test("noise on a flat curve is seldom called an anomaly, and a real step always is", () => {
  const random = new Random(1);
  const flat = Array(100).fill(500);
  const alarms = Array.from({ length: 300 }, () => anomaliesOf(noisyRuns(flat, 10, random)).length).filter(Boolean);
  expect(alarms.length).toBeLessThanOrEqual(3);
  const stepped = noisyRuns(flat.with(40, 560), 10, random);
  expect(risesOf(stepped).length).toBeGreaterThan(30);
  expect(anomaliesOf(stepped).map((anomaly) => anomaly.nextFrames)).toEqual([41]);
});

test("too few seeds, a sample and variable memory give no verdict of anomaly", () => {
  const faults = [90, 10, 80];
  const fewSeeds = [1, 2].map((seed) => curveOf(faults, { seed }));
  expect(risesOf(fewSeeds)).toMatchObject([{ verdict: "untested" }]);
  expect(describeFinding(fewSeeds)).toContain("may be noise");
  const sampled = curveOf(faults, { sampleRate: 0.1 });
  expect(risesOf([sampled])).toMatchObject([{ verdict: "approximate" }]);
  const variable = curveOf(faults, { variable: { parameter: [1, 2, 3], spaceTime: [1, 2, 3] } });
  expect([findAnomalies(sampled), findAnomalies(variable), risesOf([variable])]).toEqual([[], [], []]);
});

test("only a sparse grid is said to leave anomalies open", () => {
  expect(describeFinding([curveOf([9, 8, 7])])).toBe("none");
  expect(describeFinding([curveOf([9, 8, 7], { frames: Float64Array.of(1, 2, 4) })])).toContain("not ruled out");
});
