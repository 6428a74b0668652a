import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { blockNameAt, formatRights, readAllocations, readTrace } from "../src/index.ts";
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
