import { expect, test } from "vitest";
import { champsimRecord, lcsFile, pack } from "./records.ts";
import { readContent, referencesOf } from "./support.ts";

const BIG = 2n ** 63n + 5n;

test("oracleGeneral: each request is one reference to its 64-bit id", async () => {
  const bytes = Buffer.concat([pack("IQIq", 9, BIG, 8192, 3), pack("IQIq", 9, 0, 1, -1), pack("IQIq", 9, BIG, 1, -1)]);
  const trace = await readContent(bytes);
  expect([trace.format, referencesOf(trace)]).toEqual(["oracleGeneral", "8000000000000005 0 8000000000000005"]);
  await expect(readContent(bytes.subarray(0, -1))).rejects.toThrow("record 3 is cut short");
});

test("champsim: the fetch, then the loads, then the stores", async () => {
  const bytes = Buffer.concat([champsimRecord(0x401000, [0x7ffd00002008], [0, 0x601000]), champsimRecord(0x402000)]);
  const trace = await readContent(bytes);
  expect([trace.format, referencesOf(trace)]).toEqual(["champsim", "401x 601 7ffd00002w 402x"]);
  await expect(readContent(bytes.subarray(0, 100))).rejects.toThrow("record 2 is cut short");
  await expect(readContent(Buffer.alloc(64, 7), { format: "champsim" })).rejects.toThrow("not a ChampSim instruction");
});

test.each([
  [1, (id) => pack("IQIq", 0, id, 1, -1), "5 6"],
  [2, (id, op) => pack("IQIIq", 0, id, 1, op + 0x700, -1), "5 6w"],
  [3, (id, op) => pack("IQqIIq", 0, id, 13, op + 0x700, 0, -1), "5 6w"],
  [5, (id, op) => pack("IQqIIqII", 0, id, 13, op, 0, -1, 3, 3), "5 6w"],
])("lcs version %i", async (version, record, expected) => {
  const trace = await readContent(lcsFile(version, 2, [record(5, 12), record(6, 13)]));
  expect([trace.format, referencesOf(trace)]).toEqual(["lcs", expected]);
  await expect(readContent(lcsFile(version, 2, [record(5, 12)]))).rejects.toThrow("it has 1 request of 2");
});

test("lcs with the header that spells out its record", async () => {
  const header = Buffer.alloc(1024);
  for (const at of [0, 1016]) header.writeBigUInt64LE(0x123456789abcdef0n, at);
  header.write("<IQIQ", 8);
  header[248] = 2;
  header.writeUInt32LE(24, 1004);
  expect(referencesOf(await readContent(Buffer.concat([header, pack("IQIq", 1, 77, 1, -1)])))).toBe("4d");
});

test("an unknown version, and unknown bytes, are refused", async () => {
  await expect(readContent(lcsFile(9, 0, []))).rejects.toThrow("lcs version 9");
  await expect(readContent(Buffer.alloc(4800))).rejects.toThrow("is binary, and not in any known trace format");
});
