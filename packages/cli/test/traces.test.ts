import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileWith, newFolder } from "../../trace/test/support.ts";
import { BELADY, faultcurve, rowsOf } from "./support.ts";

test("info: counts, shares and reuse distances, worked by hand", () => {
  // Pages 1 2 1 3 3 2: the reuses lie at depths 2, 1 and 3.
  const input = "I  1000,1\n L 2000,1\nI  1004,1\n S 3000,1\n L 3008,1\nI  2000,1\n";
  expect(JSON.parse(faultcurve(["info", "-", "--json"], { input }).stdout)).toMatchObject([
    {
      format: "lackey",
      references: 6,
      pages: 3,
      footprint_bytes: 12_288,
      write_share: 1 / 6,
      fetch_share: 0.5,
      reuse_p50: 2,
      reuse_p90: 3,
      reuse_max: 3,
    },
  ]);
  expect(faultcurve(["info", "-"], { input }).stdout).toMatch(/footprint +12 KiB\nwrites +16.7%/);
});

test("convert: through .fct and back to standard output, and never over its input", () => {
  const source = fileWith(BELADY);
  const { cwd } = faultcurve(["convert", source, "new/belady.fct"]);
  expect(faultcurve(["convert", "new/belady.fct", "-o", "-", "--to", "pages"], { cwd }).stdout).toBe(BELADY);
  const { status, stderr } = faultcurve(["convert", source, source, "--to", "classic"]);
  expect([status, stderr, readFileSync(source, "utf8")]).toEqual([1, expect.stringContaining("is an input"), BELADY]);
});

test("generate: a loop one page too long makes LRU fault on every reference", () => {
  const { stdout: input } = faultcurve(["generate", "loop", "--pages", "5", "--references", "100", "--writes", "1"]);
  const { stdout } = faultcurve(["sweep", "-", "--policy", "lru", "--frames", "4,5", "--csv"], { input });
  expect(rowsOf(stdout).map((row) => `${row.faults} ${row.write_backs}`)).toEqual(["100 96", "5 0"]);
});

test.each([
  [["convert", "a"], 2, "one trace and one output"],
  [["convert", "a", "b.txt"], 2, "--to"],
  [["convert", "a", "b.fct"], 1, "a: no such file"],
  [["generate", "loop", "--exponent", "2"], 2, 'unknown loop parameter "--exponent"'],
  [["generate", "zipff"], 2, 'did you mean "zipf"'],
  [["record", "-o", "a.fct", "ls"], 2, "after --"],
  [["record", "-o", "a.c", "--", "gcc", "a.c"], 2, ".fct"],
  [["record", "-o", "a.fct", "--", "ls"], 1, "apt install valgrind"],
])("%j exits with %i", (args, expected, cause) => {
  const { status, stderr, cwd } = faultcurve(args, { env: { PATH: newFolder() } });
  expect([status, stderr, readdirSync(cwd)]).toEqual([expected, expect.stringContaining(cause), []]);
});

test("a large file gives the same trace, and the same line numbers, in parts as whole", () => {
  const cwd = newFolder();
  const path = join(cwd, "large");
  // Long lines make the file large enough to split. Each stretch brings pages of its own.
  const comment = ` # ${"-".repeat(200)}\n`;
  writeFileSync(path, "A title\n");
  for (let stretch = 0; stretch < 50; stretch++) {
    const lines = Array.from(
      { length: 10_000 },
      (_, at) => `0x${((at * at) % (100 + 99 * stretch)).toString(16)}000 ${"RW"[at % 2]}`,
    );
    appendFileSync(path, lines.join(comment) + comment);
  }
  const [whole, inParts] = ["1", "3"].map((workers) => {
    expect(faultcurve(["convert", "large", "t.fct", "--workers", workers], { cwd }).stderr).toContain(
      "500,000 references",
    );
    return readFileSync(join(cwd, "t.fct"));
  });
  expect(inParts.equals(whole)).toBe(true);
  appendFileSync(path, "oops\n");
  expect(faultcurve(["info", "large", "--workers", "3"], { cwd }).stderr).toContain("line 500002: ");
});

test("info shows the first records beside their references", () => {
  const { stdout } = faultcurve(["info", "-"], { input: "7,W,4096,20480,1577808144360767\n" });
  expect(stdout).toMatch(/\n7,W,4096,20480,1577808144360767 +in 7: write 1, write 2, write 3 and 2 more\n/);
});

test("a string in an experiment is addresses only by page sizes of its own, and keeps all its digits", () => {
  const traces = [
    "{ name: own, string: 100 150 200, pageSizes: 100 }",
    "{ name: shared, string: 100 150 200 }",
    "{ name: digits, string: 070120304230321201701 }",
  ];
  const file = fileWith(`traces: [${traces}]\npageSizes: [100]\npolicies: lru\nframes: 3\nfigures: []\n`, "e.yaml");
  const { cwd } = faultcurve(["run", file, "--out", "out"]);
  const rows = rowsOf(readFileSync(join(cwd, "out/curves.csv"), "utf8"));
  expect(rows.map((row) => `${row.trace} ${row.references} ${row.faults}`)).toEqual([
    "own 3 2",
    "shared 3 3",
    "digits 21 12",
  ]);
});
