import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Unpacker } from "../src/fct/unpack.ts";
import { readTrace } from "../src/read.ts";
import { repage } from "../src/repage.ts";
import { generateTrace } from "../src/workloads/index.ts";
import { pack } from "./records.ts";
import { encode, pageNumbersOf, readContent, referencesOf, seeded } from "./support.ts";

const address = fc.oneof(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(0n, 2n ** 16n), fc.constant(0x10000000n));
const lackeyText = fc
  .array(fc.tuple(fc.constantFrom("I ", " L", " S"), address), { minLength: 1, maxLength: 60 })
  .map((lines) => lines.map(([kind, at]) => `${kind} ${at.toString(16).padStart(8, "0")},4\n`).join(""));

const contentOf = ({ name, format, notes, ...content }) => content;
const through = async (trace, name, options) => readContent(await encode(trace, name), options);

test.each([
  ["t.fct", (flags) => flags],
  ["t.fct.gz", (flags) => flags],
  ["t.classic", (flags) => flags & 1],
  ["t.pages", () => 0],
  ["t.oracleGeneral", () => 0],
])("%s is read back with no flag", async (name, kept) => {
  const property = fc.asyncProperty(lackeyText, async (text) => {
    const trace = await readContent(text);
    const back = await through(trace, name);
    expect([back.format, pageNumbersOf(back), back.flags]).toEqual([
      name.split(".")[1],
      pageNumbersOf(trace),
      trace.flags.map(kept),
    ]);
  });
  await fc.assert(property, seeded(60));
});

test("an .fct file under any filter and larger page size equals the text under them", async () => {
  const options = fc.record(
    {
      pageSize: fc.constantFrom("4K", "8K", "2M", "1T"),
      only: fc.constantFrom("data", "instructions"),
      skip: fc.nat(5),
      limit: fc.integer({ min: 1, max: 9 }),
      sample: fc.constant(0.5),
    },
    { requiredKeys: [] },
  );
  const outcome = (reading) => reading.then(contentOf, (error) => error.message.replace(/^\S+/, ""));
  const property = fc.asyncProperty(lackeyText, options, async (text, given) => {
    expect(await outcome(through(await readContent(text), "t.fct", given))).toEqual(
      await outcome(readContent(text, given)),
    );
  });
  await fc.assert(property, seeded(100));
});

test.each([16_384, 16_385, 70_000])("a trace of several blocks and %i pages survives", async (pages) => {
  const trace = generateTrace({ kind: "loop", pages, references: 2 ** 20 + 5, writes: 0.5 });
  const back = await through(trace, "t.fct");
  for (const part of ["ids", "flags", "pageNumbers"]) {
    expect(Buffer.from(back[part].buffer).equals(Buffer.from(trace[part].buffer)), part).toBe(true);
  }
});

const NAMED = "pid,key,op\n7,é,get\n8,é,set\n7,b,get\n7,é,set\n";

test("names, processes and a sample's rate survive in .fct, and stay distinct elsewhere", async () => {
  const named = await readContent(NAMED);
  expect(contentOf(await through(named, "t.fct"))).toEqual(contentOf(named));
  expect(referencesOf(await through(named, "t.fct", { process: 7 }))).toBe("é b éw");
  for (const name of ["t.pages", "t.classic", "t.oracleGeneral"])
    expect([...(await through(named, name)).ids]).toEqual([0, 1, 2, 0]);
  const sampled = generateTrace({ kind: "loop", references: 1000 }, { sample: 0.25 });
  expect((await through(sampled, "t.fct")).sample).toEqual({ rate: 0.25, references: 1000 });
});

test("oracleGeneral points to each page's next request, counted from 1", async () => {
  const expected = [pack("IQIq", 0, 7, 1, 3), pack("IQIq", 0, 8, 1, -1), pack("IQIq", 0, 7, 1, -1)];
  expect(await encode(await readContent("7 8 7"), "t.oracleGeneral")).toEqual(Buffer.concat(expected));
});

test("a page size that would give wrong counts is refused", async () => {
  await expect(through(await readContent("0041f7a0 R"), "t.fct", { pageSize: "1K" })).rejects.toThrow("cannot be cut");
  const requests = await readContent("0,0,8192,R,0\n");
  await expect(through(requests, "t.fct", { pageSize: "8K" })).rejects.toThrow("read the original");
  expect(() => repage(requests, "8K")).toThrow("read the original");
});

const fixture = (name) => join(import.meta.dirname, "fixtures", name);

test("files of version 1 stay readable", async () => {
  const addresses = await readTrace(fixture("addresses-v1.fct"));
  expect([addresses.pageSize, referencesOf(addresses)]).toEqual([4096, "401ax 1ffefffw 401a fffffffffffff"]);
  expect(contentOf(await readTrace(fixture("names-v1.fct")))).toEqual(contentOf(await readContent(NAMED)));
});

test("no changed, lost or added byte of an .fct file goes unnoticed", async () => {
  const whole = readFileSync(fixture("addresses-v1.fct"));
  const read = (bytes) => readContent(bytes, { format: "fct" });
  for (let at = 0; at < whole.length; at++) {
    await expect(read(whole.with(at, whole[at] ^ 4))).rejects.toMatchObject({ name: "InputError" });
    await expect(read(whole.subarray(0, at))).rejects.toThrow(/cut short|is empty/);
  }
  await expect(read(Buffer.concat([whole, whole]))).rejects.toThrow("follows its end");
  await expect(read(whole.with(8, 2))).rejects.toThrow("version 2, which needs a newer");
});

test.each([
  [{ references: 2, pages: 2 }, [0, 4], undefined],
  [{ references: 2, pages: 2 }, [4, 0], "a reference is wrong"],
  [{ references: 3, pages: 2 }, [0, 4, 8], "a reference is wrong"],
  [{ references: 2, pages: 2 }, [0, 7], "a reference is wrong"],
  [{ references: 2, pages: 2 }, [0, 0], "never used"],
  [{ references: 1e12, pages: 2 }, [0, 4], "header is wrong"],
])("another program's .fct with %j and symbols %j: %s", async (header, symbols, cause) => {
  let checksum = 0;
  const frames = [JSON.stringify(header), pack("QQII", 5, 1, 0, 0), Uint16Array.from(symbols)].flatMap((content) => {
    const stored = brotliCompressSync(content);
    checksum = crc32(stored, checksum);
    return [pack("II", stored.length, checksum), stored];
  });
  const reading = readContent(Buffer.concat([Buffer.from("\x89FCT\r\n\x1a\n\x01\0\0\0", "latin1"), ...frames]));
  if (cause) await expect(reading).rejects.toThrow(cause);
  else expect(referencesOf(await reading)).toBe("5 6");
});

test.each([300, 301, 302, 303, 304])("a wrong symbol at place %i is found, wherever it lies in a word", (place) => {
  const unpack = (symbol) => {
    const symbols = Uint16Array.from({ length: 305 }, (_, at) => 4 * (at % 290)).with(place, symbol);
    const [ids, flags] = [new Uint16Array(305), new Uint8Array(305)];
    new Unpacker(
      Uint32Array.from({ length: 400 }, (_, id) => id),
      400,
    ).unpack(symbols, ids, flags);
    return [ids[place], flags[place]];
  };
  expect([unpack(4 * 289 + 2), unpack(4 * 290 + 1)]).toEqual([
    [289, 2],
    [290, 1],
  ]);
  for (const wrong of [4 * 291, 4 * 7 + 3]) expect(() => unpack(wrong)).toThrow("a reference is wrong");
});
