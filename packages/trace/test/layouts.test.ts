import { Random } from "@faultcurve/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { npyFile, pack, zipFile } from "./records.ts";
import { fileWith, readAdvised, referencesOf, seeded } from "./support.ts";

const hex = (number) => number.toString(16);
const each = (line) => (references) => references.map(line);
const under = (header, line) => (references) => [header, ...references.map(line)];
const sector = ({ page }) => 8 * page;

/** Each writes references as rows of fields. Their addresses are aligned, as a cache's misses are. */
const MEMORY = {
  classic: each(({ address, write }) => [hex(address), write ? "W" : "R"]),
  "words after": each(({ address, write }, at) => [`0x${hex(address)}`, write ? "write" : "read", 10 * at]),
  "load-store": each(({ address, write }, at) => [write ? "s" : "l", `0x${hex(address)}`, at % 7]),
  course: each(({ address, write }, at) => [write ? "SM"[at % 2] : "L", hex(address)]),
  pin: each(({ address, write }) => ["0x4005d3:", write ? "W" : "R", `0x${hex(address)}`, 8]),
  dinero: each(({ address, write }) => [Number(write), hex(address)]),
  "extended Dinero": each(({ address, write }) => [write ? "w" : "r", hex(address), 10]),
  header: under(["time", "address", "op"], ({ address, write }, at) => [at, address, write ? "store" : "load"]),
  "a header in a comment": under(["# page", "op"], ({ page, write }) => [page, write ? "W" : "R"]),
  "no header": each(({ address, write }, at) => [3 * at, write ? "W" : "R", `0x${hex(address)}`]),
  msr: each((one, at) => [at, "hm", 1, one.write ? "Write" : "Read", 512 * sector(one), 4096, 9]),
  disksim: each((one, at) => [`${at}.5`, 0, sector(one), 8, Number(!one.write)]),
  tencent: each((one) => [1538323200, sector(one), 8, Number(one.write), 1063]),
  alibaba: each((one, at) => [7, one.write ? "W" : "R", 512 * sector(one), 4096, 1577808144360767 + at]),
  fio: (references) => [
    ["fio version 2 iolog"],
    ...references.map((one) => [`/dev/a ${one.write ? "write" : "read"} ${512 * sector(one)} 4096`]),
  ],
  blkparse: each((one, at) => [`8,0 1 ${at} 0.5 7 Q ${one.write ? "WS" : "RA"} ${sector(one)} + 8 [cat]`]),
  nyu: (references) => [["c", 0], ...references.map(({ page, write }) => [write ? "w" : "r", page])],
};

/** These have no writes. */
const KEYS = {
  ramulator: each(({ address }, at) => [(at * at) % 97, address]),
  "a count first": (references) => [[9, 3, references.length], ...references.map(({ page }) => [page])],
  "an index": each(({ page }, at) => [at, page]),
  pandas: under(["index", "x"], ({ page }, at) => [at, `${page}.0`]),
  savetxt: each(({ page }) => [page.toExponential(18)]),
  webcachesim: each(({ page }, at) => [at, page, 100 + (page % 13)]),
};

const records = (record) => (references) => Buffer.concat(references.map(record));
const withWrites = (references) => references.map(({ page, write }) => ({ page, op: write ? "W" : "R" }));
const pagesOf = (references) => references.map(({ page }) => page);
const drmemtrace = (references) =>
  Buffer.concat([
    pack("HHQHHQHHQ", 25, 0, 3, 22, 4, 7, 24, 4, 7),
    records((one) => pack("HHQ", Number(one.write), 8, one.address))(references),
  ]);

const WHOLE = {
  "JSON Lines": (references) =>
    withWrites(references)
      .map((one) => JSON.stringify(one))
      .join("\n"),
  "a JSON list": (references) => JSON.stringify(withWrites(references), null, 2),
  "a JSON object": (references) => JSON.stringify({ frames: 3, trace: withWrites(references) }),
  "JSON columns": (references) =>
    JSON.stringify({ pages: pagesOf(references), write: references.map(({ write }) => write) }),
  "JSON rows": (references) => JSON.stringify(withWrites(references).map(Object.values)),
  byu: records(({ address, write }) => pack("IBBHI", address, write ? 3 : 1, 8, 0, 24)),
  drmemtrace,
  "drmemtrace in chunks": (references) =>
    zipFile({
      "chunk.0000": drmemtrace(references).subarray(0, 60),
      "chunk.0001": drmemtrace(references).subarray(60),
    }),
  "vscsi 1": records((one) => pack("IIIHHQQ", 1, 4096, 1, one.write ? 0x2a : 0x28, 0x100, sector(one), 5)),
  "vscsi 2": records((one) => pack("HHIIIQQQ", one.write ? 0x8a : 0x88, 0x200, 1, 4096, 1, sector(one), 5, 5)),
};

const WHOLE_KEYS = {
  "JSON lists": (references) =>
    [references.slice(0, 3), references.slice(3)]
      .map((part) => JSON.stringify({ t: 0, hash_ids: pagesOf(part) }))
      .join("\n"),
  npy: (references) => npyFile("<i8", `${references.length},`, records(({ page }) => pack("Q", page))(references)),
  "npy, big-endian": (references) =>
    npyFile(">u4", `${references.length}, 1`, records(({ page }) => pack("I", page).swap32())(references)),
  "4 bytes": records(({ page }) => pack("I", page)),
  "4 bytes, big-endian": records(({ page }) => pack("I", page).swap32()),
  "8 bytes": records(({ page }) => pack("Q", page)),
  "8 bytes, big-endian": records(({ page }) => pack("Q", page).swap64()),
};

function referencesFrom(seed, writes) {
  const random = new Random(seed);
  const pool = Array.from({ length: 25 }, () => 5000 + random.below(90_000));
  return Array.from({ length: 40 + random.below(40) }, (_, at) => {
    const page = pool[random.below(pool.length)];
    return {
      page,
      address: 4096 * page + 64 * random.below(64),
      write: writes && (at === 1 || (at > 0 && random.below(3) === 0)),
    };
  });
}

async function expectSame(content, references) {
  const expected = references.map(({ page, write }) => hex(page) + (write ? "w" : "")).join(" ");
  expect(referencesOf(await readAdvised(fileWith(content)))).toBe(expected);
}

const style = fc.record({
  separator: fc.constantFrom(" ", "\t", ",", ", ", ";", "   "),
  ending: fc.constantFrom("\n", "\r\n", "\r"),
  casing: fc.constantFrom("trimEnd", "toUpperCase", "toLowerCase"),
  top: fc.constantFrom([], ["# made by a script"], ["Trace of the second run", ""]),
});

test.each(Object.entries({ ...MEMORY, ...KEYS }))(
  "%s in any style reads the same, or its first advice does",
  async (name, rowsOf) => {
    const property = fc.asyncProperty(fc.nat(), style, async (seed, { separator, ending, casing, top }) => {
      const references = referencesFrom(seed, name in MEMORY);
      const lines = rowsOf(references).map((row) => row.join(separator));
      await expectSame([...top, ...lines].join(ending)[casing](), references);
    });
    await fc.assert(property, seeded(12));
  },
);

test.each(Object.entries({ ...WHOLE, ...WHOLE_KEYS }))(
  "%s reads the same, or its first advice does",
  async (name, write) => {
    const property = fc.asyncProperty(fc.nat(), async (seed) => {
      const references = referencesFrom(seed, name in WHOLE);
      await expectSame(write(references), references);
    });
    await fc.assert(property, seeded(5));
  },
);
