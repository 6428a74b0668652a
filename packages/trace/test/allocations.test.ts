import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { stepsIn } from "../src/allocations/index.ts";
import { storeEvents } from "../src/fct/events.ts";
import { blockNameAt, formatRights, readAllocations, readTrace, traceFromPages } from "../src/index.ts";
import { encodeChange } from "../src/regions/changes.ts";
import { fileWith } from "./support.ts";

function stepsOf({ allocations }) {
  return Array.from(allocations.kinds, (kind, at) =>
    ["arf"[kind], blockNameAt(allocations, at), ...(kind === 2 ? [] : [allocations.sizes[at]])].join(" "),
  );
}
const read = (content) => readAllocations(fileWith(content));

const STEPS = ["a 0 2048", "a 1 0", "r 0 48", "f 1", "a 1 8589934592", "f 0"];
const TEXT = `${STEPS.join("\n")}\n`;

test.each([
  ["no header", TEXT],
  ["a header of two numbers", `2\n6\n${TEXT}`],
  ["a header of four", `3000000\n2\n6\n1\n${TEXT}`],
  ["a header on one line", `3000000 2 6 1\n${TEXT}`],
  ["gzip", gzipSync(TEXT)],
  ["Windows' text", Buffer.from(`\uFEFF${TEXT.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["a spreadsheet's", TEXT.replace(/^f \d/gm, "$&,").replaceAll(" ", ",")],
  ["comments, words and units", "# Mine\nmalloc 0 2K; A 1 0 // none\n\nrealloc 0 48 B, free 1\na 01 8 GiB\nf 0"],
])("steps are read with %s", async (_, content) => {
  const trace = await read(content);
  expect([stepsOf(trace), trace.allocations.peakLive, trace.notes]).toEqual([STEPS, 2 ** 33 + 48, []]);
});

test("a block may have a name and rights, which a resize keeps", async () => {
  const trace = await read("a code 4K r-x\na data 1 rw\nr code 1.5K\nr data 2 r--");
  expect(stepsOf(trace)).toEqual(["a code 4096", "a data 1", "r code 1536", "r data 2"]);
  expect(Array.from(trace.allocations.rights, formatRights)).toEqual(["r-x", "rw-", "r-x", "r--"]);
});

test("an id that was resized to nothing may be freed, or used again", async () => {
  expect(stepsOf(await read("a 1 8; r 1 0; a 1 4; r 1 0; f 1"))).toEqual([
    ...["a 1 8", "r 1 0", "f 1", "a 1 4", "r 1 0", "f 1"],
  ]);
});

test("a file that its header counts otherwise gets a warning", async () => {
  expect((await read(`2\n9\n${TEXT}`)).notes).toEqual([
    "warning: its header counts 9 steps and it has 6, so it may be cut short",
  ]);
});

describe("a refusal names the line and the cause", () => {
  test.each([
    ["f 2", "block 2 was never allocated"],
    ["f -1", 'block "-1" was never allocated'],
    ["r B 8", 'block "B" was never allocated'],
    ["f 1; f 1", "block 1 was freed already"],
    ["a 1 8", "block 1 is in use"],
    ["a 2", "the size is missing"],
    ...["-8", "1.5", "1.000", "ten", "1e99", "9007199254740993"].map((size) => [`a 2 ${size}`, "the size must be"]),
    ["a 2 300T", "that makes over 256 TiB live"],
    ["a 2 4,096", "expected a ID SIZE"],
    ["f 1 8", "expected a ID SIZE"],
    ["12", "expected a ID SIZE"],
  ])("%s", async (line, cause) => {
    await expect(read(`a 1 8\n\n${line}\n`)).rejects.toThrow(`: line 3: ${cause}`);
  });

  test("a header of another length, or nothing else", async () => {
    await expect(read(`1\n2\n3\n${TEXT}`)).rejects.toThrow("line 4: the header above must have two or four numbers");
    await expect(read("2\n6\n")).rejects.toThrow("holds no allocations");
  });
});

test("a reader of references says which command reads steps", async () => {
  await expect(readTrace(fileWith(`2\n6\n${TEXT}`))).rejects.toThrow("`faultcurve allocate` reads it");
});

test("regions are loaded as segments, which follow each change of the map", () => {
  const change = (action, start, end, rights = 0, name = "", to = 0) => {
    const [first, last, target] = [start, end, to].map(BigInt);
    return encodeChange({ time: 0, action, start: first, end: last, to: target, rights, source: "anonymous", name });
  };
  const events = storeEvents([
    change("map", 0, 30, 1, "/lib/libc.so"),
    change("protect", 10, 30, 5),
    change("map", 100, 110, 3, "[heap]"),
    change("map", 110, 125, 3, "[heap]"),
    change("map", 200, 900),
    change("protect", 200, 208, 3),
    change("map", 216, 220, 3),
    change("protect", 208, 216, 3),
    change("move", 200, 220, 0, "", 1000),
    change("discard", 100, 110),
    change("unmap", 0, 120),
  ]);
  expect(stepsOf(stepsIn({ ...traceFromPages([1]), events }, "regions")).join("; ")).toBe(
    "a libc.so 30; r libc.so 10; a libc.so#2 20; a heap 10; r heap 25; a anonymous 8; a anonymous#2 4; " +
      "f anonymous#2; r anonymous 20; f anonymous; a anonymous 20; f libc.so; f libc.so#2; r heap 5",
  );
});

test("a recorded free of no block is damage", () => {
  const events = storeEvents([{ kind: "heap", time: 0, bytes: Uint8Array.of(...new Array(16).fill(0), 2) }]);
  expect(() => stepsIn({ ...traceFromPages([1]), events }, "allocations")).toThrow("an event is wrong");
});
