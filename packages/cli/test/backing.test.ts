import { expect, test } from "vitest";
import { project } from "./experiment-support.ts";
import { rowsOf } from "./support.ts";

const MAPS = `00400000-00401000 r-xp 00000000 08:02 7 /bin/my program
00600000-00601000 rw-p 00000000 00:00 0 [heap]
00700000-00701000 rw-s 00000000 08:02 8 /data
`;
const TRACE = "00400000 R\n00600000 W\n00700000 W\n00400000 W\n00600000 R\n00900000 R\n00400000 R\n";
const files = { "e/a.trace": TRACE, "e/a.maps": MAPS };

test("the columns are those that scripts rely on, in a command, after convert and in an experiment", () => {
  const { call, read } = project({
    ...files,
    "e/e.yaml": "traces: [{ path: a.trace, map: a.maps }]\nbacking: { frames: [1, 3], look: { formats: svg } }",
  });
  const { stdout, stderr } = call("costs backing e/a.trace --map e/a.maps --frames 1,3 --csv");
  expect(stdout.split("\n", 3).map((line) => line.split(",", 10).join())).toEqual([
    "trace,policy,frames,faults,zero_fills,file_reads,swap_reads,swap_writes,file_writes,segmentation_faults",
    "a.trace,lru,1,5,1,3,1,1,1,2",
    "a.trace,lru,3,3,1,2,0,0,0,2",
  ]);
  expect(stderr).toContain("2 segmentation faults; the first is reference 4, a write to the page at 0x400000");
  call("convert e/a.trace --map e/a.maps a.fct");
  expect(call("costs backing a.fct --frames 1,3 --workers 2 --csv").stdout).toBe(stdout.replaceAll("a.trace", "a.fct"));
  expect(call("run e/e.yaml").stdout).toContain("By region, in 1 frame");
  expect(read("results/e/backing.csv")).toBe(stdout);
  const byRegion = rowsOf(read("results/e/backing-regions.csv")).filter(({ frames }) => frames === "1");
  expect(byRegion.map((row) => [row.region, row.faults, row.segmentation_faults].join())).toEqual([
    "/bin/my program,2,1",
    "[heap],2,0",
    "/data,1,0",
    "[unmapped],0,1",
  ]);
  expect(read("results/e/backing.svg")).toContain(">file writes<");
  expect(read("results/e/backing-regions.svg")).toContain(">my program<");
});

test("a map changes no sweep, labels the access map, and is never overwritten", () => {
  const { call, read } = project(files);
  expect(call("sweep e/a.trace --map e/a.maps --csv").stdout).toBe(call("sweep e/a.trace --csv").stdout);
  call("plot e/a.trace --map e/a.maps --figure access-map --out map.svg");
  expect(read("map.svg")).toContain(">[heap]<");
  expect(call("convert e/a.trace --map e/a.maps --to classic e/a.maps").stderr).toContain("is an input");
});

test("with no map all memory is anonymous, which a note says", () => {
  const { stdout, stderr } = project(files).call("costs backing e/a.trace --frames 9 --csv");
  expect(rowsOf(stdout)).toMatchObject([{ faults: "4", zero_fills: "4", segmentation_faults: "0" }]);
  expect(stderr).toContain("has no memory map");
});
