import { UsageError } from "@faultcurve/core";
import { expect, test } from "vitest";
import { logarithmicGrid, parseFrames } from "../src/frames.ts";

test.each([
  ["all", 3, [1, 2, 3]],
  ["64", 10, [64]],
  ["16, 4,8,4", 10, [4, 8, 16]],
  ["2..5", 10, [2, 3, 4, 5]],
  ["8..30:8", 10, [8, 16, 24]],
  ["256..2K:x2", 10, [256, 512, 1024, 2048]],
  ["1..1000:x10", 10, [1, 10, 100, 1000]],
  ["0.1%,50%", 200, [1, 100]],
  ["10%..30%:10%", 333, [33, 67, 100]],
  ["8..all", 10, [8, 9, 10]],
])("%s of %i pages", (spec, pages, sizes) => {
  expect([...parseFrames(spec)(pages)]).toEqual(sizes);
});

test.each(["0", "0..8", "-1", "2.5", "", "4,,8", "9..3", "1..8:0", "1..8:x1", "4MB", "many", "1..1G", "20..all"])(
  "refuses %j",
  (spec) => {
    expect(() => parseFrames(spec)(10)).toThrow(UsageError);
  },
);

test("a logarithmic grid has the powers of two and the last size", () => {
  expect([...logarithmicGrid(20, 2)]).toEqual([1, 2, 3, 4, 6, 8, 11, 16, 20]);
});
