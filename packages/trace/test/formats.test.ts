import { describe, expect, test } from "vitest";
import { readContent, referencesOf } from "./support.ts";

const VIEW = `Output format:
<--record#-> <--instr#->: <---tid---> <record details>
------------------------------------------------------------
           1           0:         700 <marker: version 5>
           2           1:         700 ifetch       8 byte(s) @ 0x0000000000401ffe 48 8b 04 25 00 10 60 mov    0x00601000, %rax
           2           1:         700                                             00
           3           1:         700 read         8 byte(s) @ 0x0000000000601000 by PC 0x0000000000401ffe
           4           1:         701 pref-r-L1    1 byte(s) @ 0x0000000000777000 by PC 0x0000000000401ffe
           5           1:         701 write       16 byte(s) @ 0x00007ffd00002008 by PC 0x0000000000401ffe
           6           1:         701 <thread 701 exited>
View tool results:
              1 : total instructions
`;

/** A format, a text in it, and the pages in hex, with w for a write and x for a fetch. */
const SAMPLES = [
  ["classic", "0041f7a0 R\n0041f000 W\n13f5e2c0 R\n", "41f 41fw 13f5e"],
  ["load-store", "s 0x1fffff50 1\nl 0x1fffff58 9000\nl 0x30062e14\n", "1ffffw 1ffff 30062"],
  ["lackey", "==7== Lackey\nI  0401ab70,3\n M 1ffefffd28,8\n--7-- note\n L 0401b000,16\n", "401ax 1ffefffw 401b"],
  ["pin", "0x7f85d3b852d3: W 0x7fffc7177908\n0x7f85d3b88a70: R 0x60104a\n#eof\n", "7fffc7177w 601"],
  ["pin", "0x4005d3: W 0x00007ffc3feb3cd8  8 \n0x4005d8: R 0x0000000000601040  4 0x2a\n", "7ffc3feb3w 601"],
  ["dinero", "2 408ed4 the first fetch\n0 10019d94\n4 0\n1 7ffd8c7c\n", "408x 10019 7ffd8w"],
  ["pages", "0\n1207\n*\n16\n", "0 4b7 10"],
  ["arc", "256 2 0 0\n4096 1 0 1\n257 3 50 2\n", "100 101 1000 101 102 103"],
  ["string", "7, 0, 1, 2w\n0 3\n", "7 0 1 2w 0 3"],
  ["drcachesim", VIEW, "401x 601 7ffd00002w"],
  ["drcachesim", "  9: T55 ifetch       3 byte(s) @ 0x0000000000402680 f3 48 a5  rep movsq\n", "402x"],
  ["drcachesim", "  7   1:   W0.T3 ifetch       4 byte(s) @ 0x0000a02a non-branch\n", "ax"],
  ["msr", "128166372003061629,hm,1,Read,6144,4096,412\n128166372016382155,hm,1,Write,8192,4096,19\n", "1 2 2w"],
  ["spc", "0,16,8192,W,0.551706\n0,15,1024,r,0.554041,extra\n0,99,0,R,0.6\n", "2w 3w 1 2"],
  ["csv", "time,address,op\n1,0x41f7a0,read\n2,0x13f5e2c0,write\n3,0x41f000,fetch\n", "41f 13f5ew 41fx"],
];

const eachLine = (change) => (text) => text.replace(/^.+$/gm, change);
const utf16 = (text) => Buffer.from(text, "utf16le");

const SAVINGS = {
  "as it is": (text) => text,
  "a BOM": (text) => `\uFEFF${text}`,
  "UTF-16": (text) => utf16(`\uFEFF${text}`),
  "UTF-16, big-endian": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16 with no BOM": utf16,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "tabs for spaces": (text) => text.replace(/ +/g, "\t"),
  "tabs for commas": (text) => text.replaceAll(",", "\t"),
  semicolons: (text) => text.replaceAll(",", ";"),
  "upper case": (text) => text.toUpperCase(),
  "lower case": (text) => text.toLowerCase(),
  "no 0x": (text) => text.replaceAll("0x", ""),
  "blanks at both ends": eachLine("  $& \t"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \n")}`,
  comments: (text) => `# made by hand\n// in 2026\n${text.replace("\n", "\n#more\n")}# the end\n`,
  "a title": (text) => `Memory trace of gcc, run 2\n==========\n${text}`,
  "no final newline": (text) => text.trimEnd(),
};

describe.each(SAMPLES)("%s (%#)", (format, text, expected) => {
  test.each(Object.entries(SAVINGS))("saved with %s", async (_, save) => {
    const trace = await readContent(save(text));
    expect([trace.format, referencesOf(trace)]).toEqual([format, expected]);
  });

  test("a bad line stops the run with its number and text, or is counted", async () => {
    const damaged = `${text}?! 12z\n`;
    const number = text.split("\n").length;
    await expect(readContent(damaged)).rejects.toThrow(new RegExp(`line ${number}: .*"\\?! 12z"`));
    const trace = await readContent(damaged, { skipBadLines: true });
    expect(referencesOf(trace)).toBe(expected);
    expect(trace.notes).toContain(`skipped 1 bad line; the first is line ${number}: "?! 12z"`);
  });
});

test.each([
  ["Address Operation\n0041f7a0 R\n0041f000 W\n", "41f 41fw"],
  ["Page trace\n0041f7a0 R\n0041f000 W\n", "41f 41fw"],
  ["0x0041F7A0,R\n0x0041F000,W\n,\n", "41f 41fw"],
  ["0x1000 READ\n0x2000 write\n", "1 2w"],
  ["read 0x1000\nWrite 0x2000\n", "1 2w"],
  ["1 2 3 4\n2 3 4 5\n17 4 5 6\n", "1 2 3 4 2 3 4 5 11 4 5 6"],
  ["page\n3\n*\n4\n", "3 4"],
  ["label\taddress\n2\t408ed4\n1\t10019d94\n", "408x 10019w"],
  ["block count ignore request\n256 2 0 0\n300 1 0 1\n", "100 101 12c"],
  ["0000000 W\n0001000 R\n0010000 R\n", "0w 1 10"],
  ["4194304 R\n4198400 W\n4202496 R\n", "400 401w 402"],
  ["1 2 3 4\n1 2 5 1\n2 3 4 5\n", "1 2 3 4 1 2 5 1 2 3 4 5"],
  ["Reference string: 1,2,3", "1 2 3"],
  ["a\nb\ncw\na\n", "a b cw a"],
  ["0x4005d3: R (nil)\n0x4005d8: W 0x601040\n", "0 601w"],
])("%j needs no flag", async (text, expected) => {
  expect(referencesOf(await readContent(text))).toBe(expected);
});

test.each([
  ["1000 R\n2000 W\n", "--radix", { radix: "hex" }, "1 2w"],
  ["5000 R\n9000 W\n", "--radix", { radix: "decimal", unit: "address" }, "1 2w"],
  ["1000 R\n2000 W\n", "--radix", { format: "classic" }, "1 2w"],
  ["12 R\n3 W\n", "--unit", { unit: "page" }, "c 3w"],
  ["R 12\nW 3\n", "--unit", { unit: "page" }, "c 3w"],
  ["0x41f7a0\n0x13f5e2c0\n", "--unit", { unit: "address" }, "41f 13f5e"],
  ["0x1000, 0x2fffw, 0x1008", "--unit", { unit: "address" }, "1 2w 1"],
  ["0x10 0x2f 0x10", "--unit", { unit: "page" }, "10 2f 10"],
  ["41f\n13f5e\n", "--unit", { unit: "page" }, "41f 13f5e"],
  ["00001000\n00002000\n", "--unit", { unit: "address" }, "1 2"],
  ["0 5\n1 7\n0 5\n", "--id-column", { idColumn: 2 }, "5 7 5"],
  ["0 5\n1 7\n0 5\n", "--format", { format: "string" }, "0 5 1 7 0 5"],
  ["1,5633898,512\n2,5633899,512\n3,5633898,512\n", "--id-column", { idColumn: 2 }, "55f76a 55f76b 55f76a"],
  ["when,what\n1,7\n2,8\n", "--id-column", { idColumn: "What" }, "7 8"],
  ["alpha\nbeta\nalpha\n", "--unit name", { unit: "name" }, "alpha beta alpha"],
])("%j is refused naming %s, and read with %j", async (text, flag, options, expected) => {
  await expect(readContent(text)).rejects.toThrow(flag);
  expect(referencesOf(await readContent(text, options))).toBe(expected);
});

test.each([
  ["a damaged first record", "0041f7a0 READS\n0041f7a0 R\n0041f7a0 R\n", /line 1:/],
  ["a letter among numbers", "1\n2\nl\n4\n5\n6\n7\n8\n9\n1\n2\n", /line 3:/],
  ["a spreadsheet's error", "1\n#N/A\n3\n", /line 2:/],
  ["grouped thousands", "1,207\n12\n5,678\n7\n", /not in any known/],
  [
    "a stray letter among decimal addresses",
    `${Array.from({ length: 99 }, (_, at) => `R ${3e9 + 7 * at}\n`).join("")}R 30000000a0\n`,
    /line 100:/,
  ],
  ["a request that cannot be real", "0,8,512,R,0\n0,8,999999999999,R,0\n", /line 2:/],
  ["bzip2", "BZh91AY&SY....", /bzip2 -dc/],
])("%s is refused", async (_, text, cause) => {
  await expect(readContent(text)).rejects.toThrow(cause);
});

test("equal blocks of two volumes are two pages, and --process keeps one", async () => {
  const text = "1,hm,0,Read,0,4096,1\n2,hm,1,Write,0,4096,1\n3,web,0,Read,0,4096,1\n4,hm,0,Read,0,512,1\n";
  expect([...(await readContent(text)).ids]).toEqual([0, 1, 2, 0]);
  expect(referencesOf(await readContent(text, { process: "hm_1" }))).toBe("0w");
  await expect(readContent(text, { process: "hm" })).rejects.toThrow('it begins with "hm_0", "hm_1", "web_0"');
  expect([...(await readContent("0,8,512,R,0\n1,8,512,R,0\n0,9,512,R,0\n")).ids]).toEqual([0, 1, 0]);
});

test.each([
  [{ only: "data" }, "601 7ffd00002w"],
  [{ only: "instructions" }, "401x"],
  [{ thread: 701 }, "7ffd00002w"],
  [{ skip: 1, limit: 1 }, "601"],
  [{ splitAccesses: true }, "401x 402x 601 7ffd00002w"],
])("the filter %j", async (options, expected) => {
  expect(referencesOf(await readContent(VIEW, options))).toBe(expected);
});

test("what lies past --limit is not read", async () => {
  expect(referencesOf(await readContent("1\n2\n3\n?\n", { limit: 2 }))).toBe("1 2");
});

test("lackey: the program's output is passed over only if the log says that they share a stream", async () => {
  const log = "I  0401ab70,3\ntotal 9624\nI  0401ab73,3\n";
  await expect(readContent(`==1== Lackey\n${log}`)).rejects.toThrow("line 3");
  const shared = `--1--    --log-fd=1\n${log}`;
  expect((await readContent(shared)).notes).toEqual([expect.stringContaining("1 line of the program's own output")]);
  await expect(readContent(`${shared}prompt> I  0401ab76,3\n`)).rejects.toThrow("line 5");
});

test.each([
  [Array.from({ length: 500 }, (_, at) => 3_000_000_000 + 8 * at).join("\n"), {}, "may be addresses"],
  ["==1== a\nI  0401ab70,3\n==2== b\n", {}, "mixes several processes"],
  ["12\n7 0 1 2 0 3 0 4 2 3 0 3\n", {}, "--skip 1"],
  ["a b A", {}, "letter case"],
  ["0041f7a0 R\n", { splitAccesses: true }, "--split-accesses does not apply"],
])("a doubt earns a note (%#)", async (text, options, doubt) => {
  expect((await readContent(text, options)).notes).toEqual([expect.stringContaining(doubt)]);
});
