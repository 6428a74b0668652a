import { expect, test } from "vitest";
import { readContent, referencesOf } from "./support.ts";

test.each([
  ["page,op\n10,R\n0,W\n", {}, "a 0w"],
  ["VPN;Is Write\n0x1f;false\n0x20;true\n", {}, "1f 20w"],
  ['sep=;\n"Time";"Virtual Address";"R/W"\r\n"1,5";"0x41f7a0";"W"\r\n;;\r\n', {}, "41fw"],
  ["id\tpage\n1\t7\n2\t7\n", {}, "7 7"],
  ["time | page\n1 | 7\n2 | 8 # late\n", {}, "7 8"],
  ["address\n4096\n8192\n12288\n", {}, "1 2 3"],
  ['key,op\n"a,b",get\n#7,set\nu#1,set\n007,get\n7,get\n', {}, "a,b u#1w 007 7"],
  ["obj_id,size\n18446744073709551615,9\n18446744073709551616,9\n", {}, "18446744073709551615 18446744073709551616"],
  ["device_id,opcode,offset,length\n0,R,4000,200\n0,W,8192,4096\n", {}, "0 1 2w"],
  ["op,size,lbn\n2a,8192,8\n28,512,9\n", {}, "8w 9"],
  ["op,size,lbn\n2a,8192,8\n28,512,9\n", { blockSize: 512 }, "1w 2w 1"],
  ["address,size\n0xffe,4\n", { splitAccesses: true }, "0 1"],
  ["1,0x41f7a0,W\n2,0x41f7a4,R\n", { idColumn: 2, unit: "address" }, "41fw 41f"],
  ["a,b,c\n5,1,x\n6,0,y\n", { idColumn: "a", operationColumn: "b", processColumn: "c", process: "x" }, "5w"],
  ["tid,page\n1,5\n2,6\n1,7\n", { thread: 1 }, "5 7"],
])("%j with %j", async (text, options, expected) => {
  const trace = await readContent(text, options);
  expect([trace.format, referencesOf(trace)]).toEqual(["csv", expected]);
});

test("processes have pages of their own, and a note says which columns were used", async () => {
  const trace = await readContent("pid,address\n1,0x400000\n2,0x400000\n1,0x400008\n");
  expect([...trace.ids]).toEqual([0, 1, 0]);
  expect(trace.notes).toEqual([expect.stringMatching(/addresses from "address", processes from "pid", no operations/)]);
});

test("names in an old code page stay apart", async () => {
  const trace = await readContent(Buffer.from("key\ncafé\ncafè\ncafé\n", "latin1"));
  expect(referencesOf(trace)).toBe("café cafè café");
});

test.each([
  ["page,op\n1,R\n2,R\n3,delete\n", {}, /line 4: expected an operation/],
  ["title\n\npage,op\n1,R\n2\n3,R\n", {}, /line 5: a cell is missing/],
  ["page,op\n1,R\n#REF!,R\n3,R\n", {}, /line 3: /],
  ["page,op\n1,R\n2,R,5\n3,R\n", {}, /line 3: expected 2 cells/],
  ['key,op\na,get\n"b,get\nc,get\n', {}, /quote is misplaced or never closed/],
  ["page,op\n", {}, /holds no references/],
  ["vaddr,paddr\n0x1000,0x2000\n", {}, /--id-column; its columns are "vaddr", "paddr"/],
  ["page,op\n1,R\n", { idColumn: "pgae" }, /no column "pgae"/],
  ["1,0x41f7a0\n", { idColumn: 2 }, /--unit/],
])("%j with %j is refused", async (text, options, cause) => {
  await expect(readContent(text, options)).rejects.toThrow(cause);
});
