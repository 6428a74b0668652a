import { describe, expect, test } from "vitest";
import { count } from "../../engine/test/support.ts";
import { newFolder } from "../../trace/test/support.ts";
import * as library from "../src/library.ts";
import { belady, faultsOf, ownFifo } from "./library-support.ts";
import { OUR_TRACE } from "./support.ts";

const { definePolicy, plot, runModel, sweep } = library;

const zipf = library.generateTrace({ kind: "zipf", pages: 60, references: 5000, writes: 0.3 });

describe("a policy that is a value", () => {
  test("counts as the replay does, and skips most hits if it has lastHits", async () => {
    let hits = 0;
    const lru = definePolicy({
      name: "own-lru",
      create() {
        const order = new Set();
        const touch = (frame) => {
          order.delete(frame);
          order.add(frame);
        };
        return {
          loaded: touch,
          hit(frame) {
            hits++;
            touch(frame);
          },
          lastHits: 1,
          victim: () => order.values().next().value,
        };
      },
    });
    const trace = await library.readTrace(OUR_TRACE, { limit: 100_000 });
    const { curves } = await sweep(trace, { policies: [lru, ownFifo(), "lru", "fifo"], frames: "40..200" });
    expect(curves.map(({ policy }) => policy)).toEqual(["own-lru", "mine", "lru", "fifo"]);
    expect([curves[0].faults, curves[1].writeBacks]).toEqual([curves[2].faults, curves[3].writeBacks]);
    expect([...curves[1].faults.subarray(0, 2)]).toEqual(count(trace, "fifo", [40, 41]).faults);
    expect(hits).toBeLessThan((161 * 100_000) / 10);
  });

  test.each(["curves", "tlb", "system"])("is never served from a store, in the model %s", async (model) => {
    let oldestGoes = true;
    const policy = definePolicy({
      name: "fifo",
      create(mmu) {
        let next = 0;
        return { victim: () => (oldestGoes ? next++ % mmu.frames : 0) };
      },
    });
    const store = newFolder();
    const faults = async (given) =>
      (await runModel(model, belady, { policies: [given], frames: 4, store })).rows[0].faults;
    expect([await faults("fifo"), await faults(policy)]).toEqual([10, 10]);
    oldestGoes = false;
    // Frame 0 takes 5, 1 and 5 in turn.
    expect([await faults(policy), await faults("fifo")]).toEqual([7, 10]);
  });

  test("takes settings and seeds, and can be chosen for a figure", async () => {
    const parameters = { frame: { about: "", default: 0, min: 0, max: 9 } };
    const policy = definePolicy({ name: "one", parameters, create: (_, { frame }) => ({ victim: () => frame }) });
    const drawn = definePolicy({
      name: "drawn",
      seeded: true,
      create: (mmu) => ({ victim: () => mmu.random(mmu.frames) }),
    });
    const policies = [{ policy, settings: { frame: [0, 1] } }, drawn];
    const result = await sweep(zipf, { policies, frames: [9, 30], seeds: 2 });
    expect(result.curves.map(({ policy, seed }) => [policy, seed].join())).toEqual([
      "one:frame=0,",
      "one:frame=1,",
      "drawn,1",
      "drawn,2",
    ]);
    expect(faultsOf(result).slice(2)).toEqual(
      faultsOf(await sweep(zipf, { policies: ["random"], frames: [9, 30], seeds: 2 })),
    );
    const { svg } = await plot(result, { kind: "relative", baseline: "drawn", policies: [policy, "drawn"] });
    expect(svg).toContain("frame");
  });

  let hand = 0;
  test.each([
    [
      "shares a hand among sizes",
      (mmu) => {
        hand = 0;
        return { victim: () => hand++ % mmu.frames };
      },
      "keep all that changes inside create",
    ],
    ["draws unseeded numbers", (mmu) => ({ victim: () => Math.floor(Math.random() * mmu.frames) }), "use mmu.random"],
    ["names an illegal victim", () => ({ victim: () => -5 }), "illegal victim -5"],
  ])("fails alone if it %s", async (_, create, cause) => {
    const { curves, failures } = await sweep(zipf, { policies: [{ name: "mine", create }, "lru"] });
    expect([curves.length, failures]).toEqual([1, [{ policy: "mine", message: expect.stringContaining(cause) }]]);
  });

  class HandInInstance {
    name = "mine";
    create(mmu) {
      this.hand = 0;
      return { victim: () => this.hand++ % mmu.frames };
    }
  }
  class SizeInInstance {
    name = "mine";
    create(mmu) {
      let next = 0;
      this.frames = mmu.frames;
      return { victim: () => next++ % this.frames };
    }
  }
  test.each([
    [HandInInstance, belady, [3, 4]],
    [HandInInstance, belady, [3]],
    [HandInInstance, belady, "all"],
    [HandInInstance, OUR_TRACE.replace("cc1.fct", "sort.fct"), [8, 16]],
    [SizeInInstance, zipf, [8, 16]],
  ])("fails if its sizes share a field, case %#", async (Policy, trace, frames) => {
    const { failures } = await sweep(trace, { policies: [new Policy()], frames });
    expect(failures).toEqual([{ policy: "mine", message: expect.stringContaining("inside create") }]);
  });

  test("has its lastHits checked", async () => {
    const create = (mmu) => {
      let hits = 0;
      return { hit: () => hits++, lastHits: 1, victim: () => hits % mmu.frames };
    };
    const trace = await library.readTrace(OUR_TRACE, { limit: 50_000 });
    const { failures } = await sweep(trace, { policies: [{ name: "mine", create }], frames: "20..60" });
    expect(failures[0].message).toContain("its lastHits is false");
  });
});
