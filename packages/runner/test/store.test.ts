import { readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { newFolder, seeded } from "../../trace/test/support.ts";
import { partition } from "../src/schedule/partition.ts";
import { arrayLimitIn, asRanges } from "../src/slurm/client.ts";
import { decodeEntry, encodeEntry } from "../src/store/entry.ts";
import { KnownPoints } from "../src/store/points.ts";
import { openStore, removeAbandoned } from "../src/store/store.ts";

const VALUE = {
  points: Float64Array.of(1, 2 ** 53, 0.1),
  inner: [{ empty: new Float64Array(0), part: Float64Array.of(7, 8, 9).subarray(1) }, undefined, null],
  odd: [Number.NaN, Number.NEGATIVE_INFINITY],
  text: "two\nlines é",
};

test("an entry gives back what went in, and so does one of version 1", () => {
  expect(decodeEntry("a/b", encodeEntry("a/b", VALUE))).toStrictEqual({ value: VALUE });
  const fixture = readFileSync(join(import.meta.dirname, "fixtures/store-entry-v1"));
  expect(decodeEntry("a/b", fixture)).toStrictEqual({ value: VALUE });
});

test("any changed byte, any cut and a wrong name are detected", () => {
  const bytes = encodeEntry("a/b", VALUE);
  expect(decodeEntry("a/c", bytes)).toBeUndefined();
  for (let at = 0; at < bytes.length; at++) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 1;
    expect([decodeEntry("a/b", changed), decodeEntry("a/b", bytes.subarray(0, at))]).toEqual([undefined, undefined]);
  }
});

test("overlapping pieces from several runs make one curve, and then one file", async () => {
  const sizes = fc.uniqueArray(fc.integer({ min: 1, max: 30 }), { minLength: 1 });
  const property = fc.asyncProperty(fc.array(sizes, { minLength: 1, maxLength: 4 }), async (lists) => {
    const store = openStore(newFolder(), { onDamage: () => expect.unreachable() });
    const countsOf = (points) => ({ faults: points.map((k) => 1000 - k), rows: Array.from(points, (k) => ({ k })) });
    for (const points of lists.map((list) => Float64Array.from(list).sort())) {
      const writer = await KnownPoints.load(store, "curve");
      writer.add({ points, columns: countsOf(points) });
      await writer.save();
    }
    await (await KnownPoints.load(store, "curve")).compact();
    expect(await store.list("curve")).toHaveLength(1);
    const known = await KnownPoints.load(store, "curve");
    const every = Float64Array.from({ length: 31 }, (_, at) => at + 1);
    expect([...known.covers(every)]).toEqual([...every].map((k) => Number(lists.flat().includes(k))));
    const asked = Float64Array.from(lists[0]).sort();
    expect(known.columnsAt(asked)).toEqual(countsOf(asked));
  });
  await fc.assert(property, seeded(25));
});

test("only a dead process's temporary file is removed", async () => {
  const folder = newFolder();
  const [dead, live, mine] = [".curves.csv.12-ab3.tmp", ".curves.csv.13-c4d.tmp", ".notes.tmp"];
  for (const name of [dead, live, mine]) writeFileSync(join(folder, name), "");
  for (const name of [dead, mine]) utimesSync(join(folder, name), 0, 0);
  await removeAbandoned(folder);
  expect(readdirSync(folder).sort()).toEqual([live, mine]);
});

test("shards are as even as the best cuts that a full search finds, and none is empty without need", () => {
  const load = fc.record({ cost: fc.nat(50), traces: fc.constantFrom("a", "b") });
  const costOf = (part) => part.reduce((sum, x, at) => sum + x.cost + (part[at - 1]?.traces === x.traces ? 0 : 7), 0);
  const best = (loads, shards) =>
    shards === 1 || loads.length === 0
      ? costOf(loads)
      : Math.min(
          ...loads.map((_, at) => Math.max(costOf(loads.slice(0, at + 1)), best(loads.slice(at + 1), shards - 1))),
        );
  const property = fc.property(fc.array(load, { minLength: 1, maxLength: 9 }), fc.nat(4), (given, extra) => {
    const loads = given.map((one) => ({ ...one, reading: 7 }));
    const owners = partition(loads, extra + 1);
    expect(owners).toHaveLength(loads.length);
    const used = Array.from({ length: Math.min(extra + 1, loads.length) }, (_, at) => at + 1);
    expect([...new Set(owners)]).toEqual(used);
    const costs = used.map((shard) => costOf(loads.filter((_, at) => owners[at] === shard)));
    expect(Math.max(...costs)).toBe(best(loads, extra + 1));
  });
  fc.assert(property, seeded(300));
});

test.each([
  ["MaxArraySize            = 1001\n", 1000],
  ["MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=50\n", 50],
  ["MaxArraySize = 0\n", 0],
])("the array limit in %j is %i", (config, limit) => expect(arrayLimitIn(config)).toBe(limit));

test("indices become ranges", () => expect(asRanges([1, 2, 3, 5, 7, 8])).toBe("1-3,5,7-8"));
