import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { mapChangesOf, readTrace, regionsOf } from "@faultcurve/trace";
import { beforeAll, expect, test } from "vitest";
import { fileWith, newFolder } from "../../trace/test/support.ts";
import { faultcurve, rowsOf } from "./support.ts";

const cwd = newFolder();
const env = { PATH: process.env.PATH, XDG_CACHE_HOME: newFolder() };
const data = fileWith(Buffer.alloc(4 * 4096), "some data");
const record = (file, flags, ...command) =>
  faultcurve(["record", "-o", file, ...flags, "--", ...command], { cwd, env, timeout: 60_000 });

const backing = (...flags) => rowsOf(faultcurve(["costs", "backing", ...flags, "--csv"], { cwd }).stdout);

beforeAll(() => {
  execFileSync("gcc", ["-O1", join(import.meta.dirname, "fixtures/mapping.c"), "-o", join(cwd, "mapping")]);
  expect(record("t.fct", ["--tool", "faultcurve"], "./mapping", data).status).toBe(0);
});

/** Counted from where the program maps its own ranges. */
const pageOf = (address) => Number(address - 0x70000000n) / 4096;
const isOwn = (address) => pageOf(address) >= 0 && pageOf(address) < 100;
const rangeOf = ({ start, end }) => `${pageOf(start)}..${pageOf(end)}`;
const describe = (region) => `${rangeOf(region)} ${region.rights} ${region.source} ${region.name}`.trim();
const pagesNamed = (regions, name) =>
  regions.filter((region) => region.name === name).map(({ start, end }) => Number(end - start) / 4096);

test("a recording has each change to the map, between the right references", async () => {
  const trace = await readTrace(join(cwd, "t.fct"));
  const ownBefore = (time) => trace.ids.subarray(0, time).filter((id) => isOwn(trace.pageNumbers[id] * 4096n)).length;
  const changes = [...mapChangesOf(trace)].filter(({ start }) => isOwn(start));
  expect(changes.map((change) => `${ownBefore(change.time)}: ${change.action} ${rangeOf(change)}`)).toEqual([
    "0: map 0..8",
    "8: protect 2..4",
    "8: unmap 6..8",
    "8: discard 0..1",
    "8: move 4..6",
    "8: map 18..19",
    "8: unmap 4..6",
    "15: map 32..36",
    "15: map 48..51",
    "15: map 51..52",
    "15: map 64..65",
  ]);
});

test("it ends with the regions that the program made, which a forked child starts with", async () => {
  const [parent, child] = await Promise.all(["t.fct", "t.mapping-fork.fct"].map((file) => readTrace(join(cwd, file))));
  const regions = regionsOf(parent);
  expect(regions.filter(({ start }) => isOwn(start)).map(describe)).toEqual([
    "0..2 3 anonymous",
    "2..4 1 anonymous",
    "16..19 3 anonymous",
    `32..36 3 private file ${data}`,
    `48..52 3 shared file ${data}`,
    "64..65 3 anonymous",
  ]);
  expect(pagesNamed(regions, "[heap]")).toEqual([3]);
  expect(pagesNamed(regionsOf(parent, 0), "[stack]")[0]).toBeLessThan(64);
  expect(pagesNamed(regions, "[stack]")[0]).toBeGreaterThan(64);
  expect(regionsOf(child, 0)).toEqual(regions);
});

test("in one frame, each page of its files comes from and goes to the right place", () => {
  const rows = backing("t.fct", "--frames", "1", "--by-region").filter(({ region }) => region === data);
  const kinds = ["source", "zero_fills", "file_reads", "swap_reads", "swap_writes", "file_writes"];
  expect(rows.map((row) => kinds.map((kind) => row[kind]).join())).toEqual([
    "private file,0,4,2,2,0",
    "shared file,0,7,0,0,3",
  ]);
});

test("with room for all, a page that moved is kept, and one that was discarded is filled again", () => {
  const flags = ["--only", "data", "--regions", "anon", "--frames", "1000"];
  const [{ faults, zero_fills }] = backing("t.fct", ...flags);
  const swept = rowsOf(faultcurve(["sweep", "t.fct", ...flags, "--policy", "lru", "--csv"], { cwd }).stdout);
  // Two pages moved to addresses that a sweep takes for new, and one was discarded.
  expect([faults, zero_fills].map(Number)).toEqual(Array(2).fill(swept[0].faults - 2 + 1));
});

test("filters give the same map while recording as afterwards, and no ordinary program strays from its map", async () => {
  const filters = ["--only", "data", "--skip", "20000"];
  record("part.fct", filters, "./mapping", data);
  const [part, whole] = [["part.fct"], ["t.fct", { only: "data", skip: 20_000 }]].map(async ([file, reading]) => [
    ...mapChangesOf(await readTrace(join(cwd, file), reading)),
  ]);
  expect(await part).toEqual(await whole);
  record("sh.fct", ["--split-accesses", "--page-size", "1K"], "sh", "-c", "(:); ls -l /");
  const traces = readdirSync(cwd).filter((name) => name.endsWith(".fct"));
  const rows = backing(...traces, "--frames", "8");
  expect(traces).toEqual(expect.arrayContaining(["sh.ls.fct", "sh.sh-fork.fct"]));
  expect(rows.map((row) => [row.segmentation_faults, row.file_reads > 0])).toEqual(traces.map(() => ["0", true]));
});
