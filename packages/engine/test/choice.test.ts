import { expect, test } from "vitest";
import { chooseBuiltIn, choosePolicy } from "../src/choice.ts";
import { framesFor } from "../src/policies/common.ts";

test("as=WHO stands for its parameters, and one that is given too wins wherever it stands", () => {
  expect(choosePolicy("lirs:as=Jiang").settings).toEqual(choosePolicy("lirs:stack=2500:min-hir=2:repeats=0").settings);
  for (const label of ["lirs:stack=3:as=jiang", "lirs:as=jiang:stack=3"])
    expect(choosePolicy(label)).toMatchObject({ label, settings: { stack: 3, repeats: 0 } });
  expect(chooseBuiltIn("car:as=jiang/caffeine").map(({ settings }) => settings.repeats)).toEqual([0, 1]);
});

test.each([
  ["lirs:as=smith", 'lirs: as must be jiang or caffeine, not "smith"'],
  ["lirs:as", "as must be jiang or caffeine"],
  ["lirs:as=jiang:as=caffeine", "as is given twice"],
  ["fifo:as=jiang", "fifo has only one form"],
])("%s is refused", (label, message) => expect(() => choosePolicy(label)).toThrow(message));

test("a bound of many times the frames does not wrap round", () => expect(framesFor(2500, 1e6)).toBeGreaterThan(2e9));
