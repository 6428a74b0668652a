import { parseOptions, UsageError } from "@faultcurve/core";
import { expect, test } from "vitest";
import { formatTime, parseTime } from "../../core/src/time.ts";
import { COST_OPTIONS, checkCosts, firstWithin, withCosts } from "../src/curves/access-time.ts";
import { checkTimes, timesWithin } from "../src/shared/times.ts";

const parsed = (options) => parseOptions(COST_OPTIONS, options);

function costsOf(options, references, faults, writeBacks = 0) {
  const curve = { references, faults: Float64Array.of(faults), writeBacks: Float64Array.of(writeBacks) };
  const { effectiveAccessNs, slowdown } = withCosts(curve, checkTimes(parsed(options))).costs;
  return { ns: effectiveAccessNs[0], slowdown: slowdown[0] };
}

test.each([0, 1, 25, 1000])("200 ns and 8 ms give 200 + 7,999,800 p ns, at %i faults in 1,000", (faults) => {
  const { ns, slowdown } = costsOf({ accessTime: "200ns", faultTime: "8ms" }, 1000, faults, faults);
  expect(ns).toBeCloseTo(200 + (7_999_800 * faults) / 1000, 6);
  expect(slowdown).toBeCloseTo(ns / 200, 9);
});

test("60 ns and 6 ms give 66, 72 and 180 ns", () => {
  const times = { accessTime: "60ns", faultTime: "6ms", writeTime: "6ms" };
  expect(costsOf(times, 1e6, 1).ns).toBeCloseTo(66, 2);
  expect(costsOf(times, 1e6, 1, 1).ns).toBeCloseTo(72, 2);
  expect(costsOf(times, 1e6, 10, 10).ns).toBeCloseTo(180, 2);
});

test("a time given beside a device overrides only its own part", () => {
  expect(checkTimes({ device: "disk", faultTime: 5e6 })).toMatchObject({ access: 100, fault: 5e6, write: 8e6 });
  expect(timesWithin({}, { faultTime: 5e6 })).toMatchObject({ fault: 5e6, write: 0 });
  expect(timesWithin({}, {})).toMatchObject({ fault: 1e5, write: 2e5 });
  expect(checkCosts({})).toBeUndefined();
});

test("times are read and printed with their units", () => {
  expect(["0", "1.1us", "2 µs", "8MS", "1e3ns"].map(parseTime)).toEqual([0, 1100, 2e3, 8e6, 1e3]);
  expect([0, 0.5, 999.99, 8.25e6].map(formatTime)).toEqual(["0 ns", "0.5 ns", "1 µs", "8.25 ms"]);
});

test("the memory that is enough lies past any anomaly", () => {
  expect(firstWithin(Float64Array.of(3, 1.05, 1.2, 1.1, 1), 1.1)).toBe(3);
  expect(firstWithin(Float64Array.of(3, 1.2), 1.1)).toBeUndefined();
});

test.each([
  [{ faultTime: "8" }, /faultTime: must be a time with its unit/],
  [{ faultTime: "-1ms" }, /faultTime: must be a time/],
  [{ faultTime: "1e999s" }, /an hour at most/],
  [{ accessTime: "100ns" }, /need a faultTime, or a device/],
  [{ device: "sdd" }, /did you mean "ssd"/],
  [{ device: "ssd", accessTime: "0" }, /accessTime: must be at least/],
  [{ accessTime: "8ms", faultTime: "200ns" }, /a fault cannot take less time than an access/],
  [{ device: "ssd", maxSlowdown: "10" }, /maxSlowdown: must be a share/],
])("%j is refused", (options, message) => {
  expect(() => checkCosts(parsed(options))).toThrow(UsageError);
  expect(() => checkCosts(parsed(options))).toThrow(message);
});
