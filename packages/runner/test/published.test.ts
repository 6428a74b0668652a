import { readFileSync } from "node:fs";
import { findAnomalies } from "@faultcurve/report";
import { sweep } from "@faultcurve/runner";
import { readTrace } from "@faultcurve/trace";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { count } from "../../engine/test/support.ts";
import { publicTrace, withPublicTraces } from "../../trace/test/support.ts";

withPublicTraces("public traces", () => {
  const published = process.env.FAULTCURVE_TRACES
    ? parse(readFileSync(publicTrace("published.csv")), { columns: true })
    : [];

  test.each(published)("$source: $trace, $policy in $frames frames", async (row) => {
    const trace = await readTrace(publicTrace(row.trace), { pageSize: row.page_size || undefined });
    const [curve] = (await sweep(trace, { policies: [row.policy], frames: row.frames, workers: 1 })).curves;
    expect(curve.references).toBe(Number(row.references));
    for (const counts of [curve, count(trace, row.policy, [Number(row.frames)])]) {
      expect(counts.faults[0]).toBe(Number(row.faults));
      if (row.write_backs) expect(counts.writeBacks[0]).toBe(Number(row.write_backs));
    }
  });

  test.each([
    ["gcc", "64K", [14, 185], { frames: 388, faults: 5098, nextFrames: 389, nextFaults: 5164 }],
    ["bzip", "4K", [1, 46], { frames: 7, faults: 40696, nextFrames: 8, nextFaults: 46164 }],
  ])("FIFO and Clock on classic %s at %s rise at %j steps", async (name, pageSize, steps, example) => {
    const trace = await readTrace(publicTrace(`classic/${name}.trace.gz`), { pageSize });
    const anomalies = (await sweep(trace, { policies: ["fifo", "clock"], workers: 1 })).curves.map(findAnomalies);
    expect(anomalies.map((list) => list.length)).toEqual(steps);
    expect(anomalies.flat()).toContainEqual(example);
  });
});
