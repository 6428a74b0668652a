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
  ["classic", "0x41f7a0 P_MEM_RD 10\n0x41f000 WRITE 12\n0x13f5e2c0 IFETCH 90\n", "41f 41fw 13f5ex"],
  ["load-store", "I 4001000\nS fff000000\nL 4222000\nM 401b000\n", "4001x fff000w 4222 401bw"],
  ["instruction-data", "I 12d202d0\nD ab76a48\nI 12d202d3\n", "12d20x ab76 12d20x"],
  ["pin", "0x400810: R 0x602040; TID: 14030\nRTN: .text\n0x4007b0: W 0x6030a8 8 0x2a; TID: 7\n", "602 603w"],
  ["extended-dinero", "r 602ff8 10\nw 7ffe10 8\ni 6030a0 4\nv 0 0\nm 6040a0 c\n", "602 7ffw 603x 604"],
  ["ramulator", "3 20734016\n8 20841280 20846400\n0 20734144\n", "13c6 13e0 13e1w 13c6"],
  ["nyu", "2\n1\n0 63 0 0\n1\n0 9 1 0\nc 0\nr 18\nw 4\nc 1\nr 4\ne 1\n", "12 4w 4"],
  ["disksim", "1.5 3 800 5 1\n2.5 0 806 3 0\n2.75 3 0 8 1\n7 3 16 1 0\n9.25 1 8 1 1\n", "64 64w 65w 0 2w 1"],
  ["tencent", "1538323200,1600,9,0,1063\n1538323200,8,8,1,1627\n", "c8 c9 1w"],
  ["alibaba", "419,W,8192,8192,1577808144360767\n7,R,4096,512,1577808144360813\n", "2w 3w 1"],
  ["twitter", "0,12:7,17,213,4,get,0\n1,12:8,9,27,5,set,60\n1,12:7,17,0,5,delete,0\n", "12:7 12:8w 12:7w"],
  ["fio", "fio version 2 iolog\n/dev/a add\n/dev/a open\n/dev/a read 4096 8192\n/dev/a write 0 1\n", "1 2 0w"],
  ["fio", "fio version 3 iolog\n0 a.0 add\n7 a.0 trim 0 4096\n9 a.0 write 8192 512\n", "2w"],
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
  ['"1538323200","1600","9","1","1063"\n', "c8w c9w"],
  ["R3 W3 R12\n", "3 3w c"],
  ["[\n 7,\n 0\n]\n", "7 0"],
  ["Timestamp,Offset,Size,IOType,VolumeID\n1538323200,1600,9,1,1063\n", "c8w c9w"],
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
  ["a number that a spreadsheet has rounded", "1\n2\n1.23457E+11\n", /line 3:/],
  ["a damaged sector", "8,0 1 2 0.5 7 Q R 0 + 8 [a]\n8,0 1 2 0.5 7 Q R 1o + 8 [a]\n", /line 2:/],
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
  ["12\n7 0 1 2 0 3 0 4 2 3 0 3\n", {}, 'skipped the heading "12"'],
  ["a b A", {}, "letter case"],
  ["0041f7a0 R\n", { splitAccesses: true }, "--split-accesses does not apply"],
])("a doubt earns a note (%#)", async (text, options, doubt) => {
  expect((await readContent(text, options)).notes).toEqual([expect.stringContaining(doubt)]);
});

test("extended Dinero's sizes are hex, and Pin's are not", async () => {
  const split = async (text) => referencesOf(await readContent(text, { splitAccesses: true }));
  expect(await split("r 602ff4 10\nw 7ffe10 8\nr 6030a0 4\n")).toBe("602 603 7ffw 603");
  expect(await split("r 602ff0 16\nw 7ffe10 8\n")).toBe("602 7ffw");
});

test.each([
  ["with disassembly", "ifetch 2 byte(s) @ 0x401000 f3 aa  rep stosb", undefined],
  ["without", "ifetch 2 byte(s) @ 0x401000 non-branch", "ifetch 2 byte(s) @ 0x401000 non-fetched instruction"],
  ["of 2026", "ifetch 2 byte(s) @ 0x401000 f3 aa  rep stosb", "non-fetched  2 byte(s) @ 0x401000 f3 aa  rep stosb"],
  ["of version 9", "  0x0000000000401000  f3 aa      rep stosb", undefined],
])("drcachesim %s: a rep is fetched once", async (style, first, round = first) => {
  const owner = style === "of 2026" ? "  9  1: W-1.T7 " : "T7 ";
  const records = [
    first,
    "write 1 byte(s) @ 0x7000",
    "<marker: skipped memref 0x10",
    round,
    "write 1 byte(s) @ 0x7001",
  ];
  expect(referencesOf(await readContent(records.map((record) => owner + record).join("\n")))).toBe("401x 7w 7w");
});

test("blkparse counts a request at one stage, and no discard, flush or summary", async () => {
  const events = (...lines) => `${lines.map((line) => `  8,0  1  2  0.5  7  ${line}\n`).join("")}Total (8,0):\n`;
  const issued = ["D RS 8 + 9 [cat]", "C RS 8 + 9 [0]", "D DS 0 + 8 [trim]", "D FWS [jbd2]", "D N 0 (00 ..) [k]"];
  expect(referencesOf(await readContent(events(...issued)))).toBe("1 2");
  expect(referencesOf(await readContent(events("Q WS 80 + 8 [a b]", ...issued)))).toBe("aw");
  const late = events(...Array(1000).fill(issued[0]), "Q R 0 + 8 [cat]");
  await expect(readContent(late)).rejects.toThrow("try: --block-event Q");
});
