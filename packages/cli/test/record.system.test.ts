import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { readTrace } from "@faultcurve/trace";
import { expect, test } from "vitest";
import { newFolder } from "../../trace/test/support.ts";
import { ROOT } from "./support.ts";

test("the recording script cuts a slice from the real valgrind's log", async () => {
  const output = join(newFolder(), "slice.gz");
  execFileSync("bash", [join(ROOT, "scripts/record-cc1.sh"), output, "1000", "50000"]);
  const trace = await readTrace(output);
  expect([trace.format, trace.ids.length]).toEqual(["lackey", 50_000]);
  expect(new Set(trace.flags)).toEqual(new Set([0, 1, 2]));
});
