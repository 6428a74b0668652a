import { readTrace } from "@faultcurve/trace";
import { expect, test } from "vitest";
import { publicTrace, withPublicTraces } from "../../trace/test/support.ts";
import { sweep } from "../src/sweep.ts";

const CLOUD_PHYSICS = "cloudphysics/cloudPhysicsIO.oracleGeneral.bin.zst";

async function curvesAt(name, frames, policies) {
  const { curves } = await sweep(await readTrace(publicTrace(name)), { policies, frames: [frames], workers: 1 });
  return curves;
}

withPublicTraces("libCacheSim aa0fc40", () => {
  const policies = ["lru", "sieve", "arc", "2q", "lirs", "s3-fifo"];

  test.each([
    ["pages/multi2.trace.gz", 300, ".7251 .7144 .6506 .6525 .6235 .6478"],
    ["pages/multi2.trace.gz", 1000, ".5220 .4929 .4925 .5093 .4248 .5020"],
    [CLOUD_PHYSICS, 1000, ".8327 .8253 .8257 .8265 .8282 .8256"],
    [CLOUD_PHYSICS, 5000, ".8038 .7886 .7708 .7717 .7490 .7498"],
  ])("prints the same miss ratios on %s in %i frames", async (name, frames, printed) => {
    const curves = await curvesAt(name, frames, policies);
    expect(curves.map(({ faults, references }) => (faults[0] / references).toFixed(4).slice(1)).join(" ")).toBe(
      printed,
    );
  });
});

// Its W-TinyLFU ran with exact frequencies in place of a sketch, which saturate nowhere.
withPublicTraces("Caffeine's simulator ccef95542", () => {
  const same = ["slru", "2q", "w-tinylfu:max=1000000"];
  // The manual gives the cause of each difference.
  const near = ["car", "lirs:stack=0", "clock-pro"];

  test.each([
    ["multi2", 300, [18761, 17167, 15657], [17143, 14193, 16408]],
    ["multi2", 1000, [12970, 13400, 11727], [12959, 11012, 11328]],
    ["cpp", 100, [2612, 2408, 2067], [2075, 2023, 2088]],
    ["sprite", 500, [30427, 29238, 34340], [29852, 32209, 28624]],
    ["2_pools", 400, [48650, 48731, 48520], [48631, 48562, 48586]],
  ])("counts alike on %s in %i frames", async (name, frames, sameFaults, nearFaults) => {
    const faults = (await curvesAt(`pages/${name}.trace.gz`, frames, [...same, ...near])).map(
      (curve) => curve.faults[0],
    );
    expect(faults.slice(0, same.length)).toEqual(sameFaults);
    near.forEach((policy, at) => {
      expect(Math.abs(faults[same.length + at] / nearFaults[at] - 1), policy).toBeLessThan(0.01);
    });
  });
});
