import { choosePolicy } from "@faultcurve/engine";
import { traceFromPages, traceFromText } from "@faultcurve/trace";
import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded } from "../../../trace/test/support.ts";
import { faultRates } from "../../src/curves/figures/fault-rate.ts";
import { traceFigures } from "../../src/curves/figures/index.ts";
import { reuseHistogram } from "../../src/curves/figures/reuse.ts";
import { workingSetSizes } from "../../src/curves/figures/working-set.ts";
import { marksOf } from "./support.ts";

const strings = fc.array(fc.nat(20), { minLength: 1, maxLength: 80, size: "max" });

test("the working set is the distinct pages in the window", () => {
  const property = fc.property(strings, fc.integer({ min: 1, max: 30 }), (pages, window) => {
    const times = pages.map((_, at) => at + 1);
    const expected = times.map((end) => new Set(pages.slice(Math.max(0, end - window), end)).size);
    expect(workingSetSizes(traceFromPages(pages), window, times)).toEqual(expected);
  });
  fc.assert(property, seeded(100));
});

test("a reuse's distance is the distinct pages since the last use, in bins that double", () => {
  const property = fc.property(strings, (pages) => {
    const histogram = reuseHistogram(traceFromPages(pages));
    const expected = histogram.map(() => 0);
    pages.forEach((page, time) => {
      const last = pages.slice(0, time).lastIndexOf(page);
      if (last >= 0) expected[Math.floor(Math.log2(new Set(pages.slice(last, time)).size))]++;
    });
    expect(histogram).toEqual(expected);
  });
  fc.assert(property, seeded(100));
});

test("FIFO on Belady's string faults at references 1 to 7, 10 and 11", () => {
  const trace = traceFromText("1 2 3 4 1 2 5 1 2 3 4 5");
  expect(faultRates(trace, choosePolicy("fifo"), 3, [4, 8, 12])).toEqual([1, 0.75, 0.5]);
});

test("a trace of reads alone is shaded by how many fall in a cell", async () => {
  const pages = Array.from({ length: 2400 }, (_, time) => (time < 1200 ? 0 : time % 2));
  const [boxes] = await marksOf(traceFigures(traceFromPages(pages), [{ kind: "access-map" }])[0], "rect");
  expect(boxes.slice(0, 3)).toEqual([
    { x: 1200, x2: 2400, y: 0, y2: 1 },
    { x: 1200, x2: 2400, y: 1, y2: 2 },
    { x: 0, x2: 1200, y: 0, y2: 1 },
  ]);
});

test("the access map orders pages by address and folds the gap between them", async () => {
  const [figure] = traceFigures(traceFromText("9000000 9000000 5w 6"), [{ kind: "access-map" }]);
  const [boxes] = await marksOf(figure, "rect");
  expect(boxes.slice(0, 3)).toEqual([
    { x: 3, x2: 4, y: 1, y2: 2 },
    { x: 0, x2: 2, y: 2, y2: 3 },
    { x: 2, x2: 3, y: 0, y2: 1 },
  ]);
  expect((await marksOf(figure, "rule"))[0]).toEqual([{ y: 2 }]);
});
