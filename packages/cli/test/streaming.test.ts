import { afterEach, expect, test, vi } from "vitest";
import { longLoop } from "../../trace/test/support.ts";
import { showProgress } from "../src/terminal.ts";
import { BELADY, faultcurve, OUR_TRACE, rowsOf } from "./support.ts";

afterEach(() => vi.restoreAllMocks());

test.each([
  [["info", OUR_TRACE, "--limit", "20K"]],
  [["anomalies", "-", "--policy", "fifo", "--evidence", "--csv"]],
  [["generate", "zipf", "--references", "500", "--writes", "0.5"]],
])("%j gives the same when it streams", (args) => {
  const [held, streamed] = [[], ["--max-memory", "1"]].map((flags) => {
    const { cwd, ...result } = faultcurve([...args, ...flags], { input: BELADY });
    return result;
  });
  expect(held).toMatchObject({ status: 0 });
  expect(streamed).toEqual(held);
});

test("two workers stream a trace that does not fit", () => {
  const flags = ["--policy", "lru,fifo", "--frames", "3,4", "--workers", "2", "--max-memory", "320M", "--csv"];
  const rows = rowsOf(faultcurve(["sweep", longLoop(40), ...flags]).stdout);
  expect(rows.map(({ faults }) => Number(faults))).toEqual([40 * 2 ** 20, 4, 40 * 2 ** 20, 4]);
});

test("long work tells the time left, once a minute where there is no terminal", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  for (const [seconds, share] of [
    [0, 0],
    [30, 0.1],
    [60, 0.2],
    [70, 0.3],
  ]) {
    vi.spyOn(performance, "now").mockReturnValue(1000 * seconds);
    showProgress("gcc.fct", share);
  }
  expect(write.mock.calls).toEqual([["20%, 4 min left, gcc.fct\n"]]);
});
