import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { newFolder } from "../../trace/test/support.ts";
import { BELADY, faultcurve, OUR_TRACE, rowsOf } from "./support.ts";

const cwd = newFolder();
writeFileSync(join(cwd, "belady.txt"), BELADY);
// Four writes, 4 KiB apart, twice over.
writeFileSync(join(cwd, "stride.trace"), "00400000 W\n00401000 W\n00402000 W\n00403000 W\n".repeat(2));
writeFileSync(join(cwd, "loop.txt"), "1\n2\n3\n4\n".repeat(25));

const call = (line, ...more) => faultcurve([...line.split(" "), ...more], { cwd });
const columns = (rows, ...names) => rows.map((row) => names.map((name) => Number(row[name])));
const REAL = [OUR_TRACE, "--limit", "100K"];

function rows(line, ...more) {
  const { status, stdout, stderr } = call(line, ...more, "--csv");
  expect(status, stderr).toBe(0);
  return rowsOf(stdout);
}

describe("sweep with times", () => {
  test("200 ns and 8 ms give 200 + 7,999,800 p ns", () => {
    const [row] = rows("sweep belady.txt --policy fifo --frames 3 --access-time 200ns --fault-time 8ms");
    expect(Number(row.effective_access_ns)).toBeCloseTo(200 + 7_999_800 * (9 / 12));
  });

  test("tells how much memory keeps the slowdown within the limit", () => {
    // In 4 frames, 4 faults of 3 ns and 96 hits of 1 ns take 8% longer. In fewer, LRU always faults.
    const line = "sweep loop.txt --policy lru --access-time 1ns --fault-time 3ns --figure none --out";
    expect(call(line, newFolder()).stdout).toMatch(/slowdown within 10%.*\nlru +4 +1\.08 ns +8%\n/s);
    expect(call(line, newFolder(), "--frames", "2,6").stdout).toMatch(/\nlru +6 .* next size down that was run is 2\n/);
    expect(call(line, newFolder(), "--max-slowdown", "5%").stdout).toMatch(/\nlru .* not enough: cold faults/);
  });
});

describe("counts", () => {
  test("a fully associative TLB over ample memory misses as the LRU curve says", () => {
    const misses = columns(rows("costs tlb --ways full --entries 4,16,64", ...REAL), "tlb_entries", "tlb_misses");
    expect(misses).toEqual(columns(rows("sweep --policy lru --frames 4,16,64", ...REAL), "frames", "faults"));
  });

  test("each TLB miss costs an access at each of four levels", () => {
    const result = rows("costs tlb stride.trace --entries 2,4 --access-time 10ns --fault-time 10ns");
    expect(columns(result, "tlb_misses", "effective_access_ns", "table_bytes")).toEqual([
      [8, 10 + 40, 4 * 4096],
      [4, 10 + 20, 4 * 4096],
    ]);
  });

  test("page sizes are compared in equal bytes", () => {
    const result = rows("costs page-size stride.trace --memory 8K --page-sizes 1K,4K,8K");
    expect(columns(result, "page_size", "frames", "faults", "io_bytes", "fragmentation_bytes")).toEqual([
      [1024, 8, 4, 4 * 1024, 0],
      [4096, 2, 8, (8 + 6) * 4096, 4 * 3072],
      [8192, 1, 4, (4 + 3) * 8192, 4 * 3072],
    ]);
  });

  test.each(["buffering --high 0", "compression --pool 0"])("%s counts as plain paging", (model) => {
    const options = ["--policy", "clock,opt", "--frames", "8,32", "--warmup", "5000", "--device", "disk", ...REAL];
    const pooled = columns(rows(`costs ${model}`, ...options), "hard_faults", "write_backs", "effective_access_ns");
    const plain = columns(rows("sweep", ...options), "faults", "write_backs", "effective_access_ns");
    expect(pooled).toEqual(plain.map((row) => row.map((value) => expect.closeTo(value, 6))));
  });

  test("a free pool turns the faults of a loop that fits into soft ones", () => {
    const result = rows("costs buffering loop.txt --frames 4 --low 1 --high 1");
    expect(columns(result, "hard_faults", "soft_faults")).toEqual([[4, 96]]);
  });
});

describe("files", () => {
  test.each([
    ["tlb", "", /Page table: 16 KiB in 4 levels/, "TLB misses"],
    ["page-size", " --page-sizes 4K,8K", /Page sizes of stride/, "Fragmentation"],
    ["buffering", " --high 1", /soft faults/, "plain paging"],
    ["compression", " --pool 1 --frames 3,4", /beats plain paging at 3 frames/, "Speed-up"],
  ])("%s prints a summary and writes its table and figure", (model, flags, summary, label) => {
    const out = newFolder();
    const line = `costs ${model} stride.trace${flags}`;
    expect(call(line, "--figure-format", "svg", "--out", out)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(summary),
    });
    expect(rowsOf(readFileSync(join(out, `${model}.csv`), "utf8"))).toEqual(rows(line));
    expect(readFileSync(join(out, `${model}.svg`), "utf8")).toContain(label);
  });

  test("page-size refuses a trace whose accesses were split", () => {
    writeFileSync(join(cwd, "split.lackey"), " L 00000ffe,4\n");
    const { status, stderr } = call("costs page-size split.lackey --split-accesses --csv");
    expect([status, stderr]).toEqual([1, expect.stringContaining("split.lackey: has requests that span pages")]);
  });

  test("one bad trace does not lose the others", () => {
    const { status, stdout, stderr } = call("costs page-size belady.txt stride.trace --json");
    expect([status, stderr]).toEqual([1, expect.stringContaining("belady.txt: holds page numbers")]);
    expect(JSON.parse(stdout)[0].trace).toBe("stride.trace");
  });
});

test.each([
  ["costs", /give a model/],
  ["costs tbl belady.txt", /did you mean "tlb"/],
  ["costs tlb", /give a trace/],
  ["costs buffering belady.txt --low 8 --high 4", /watermarks are in the wrong order/],
  ["costs buffering belady.txt --low 8 --high 10% --frames 20", /wrong order.* in 20 frames/],
  ["costs buffering belady.txt --high 4 --frames 4", /must leave at least one/],
  ["costs compression belady.txt --ratio 0.5", /--ratio: must be a number from 1/],
  ["costs tlb belady.txt --entries 10 --ways 4", /does not divide/],
  ["costs tlb belady.txt --ratio 2", /--ratio: applies to compression, not to tlb/],
  ["costs page-size stride.trace --device disk", /--device: applies to tlb, buffering, compression, backing, not/],
  ["costs page-size stride.trace --memory 8K --page-sizes 64K", /cannot hold a page/],
])("%s is a wrong call", (line, message) => {
  expect(call(line)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
