import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newFolder } from "../../trace/test/support.ts";
import { BELADY, faultcurve, OUR_TRACE, ROOT, rowsOf } from "./support.ts";

/** Runs the command in a folder that holds `files` and Belady's string. */
function withFiles(files, args) {
  const cwd = newFolder();
  for (const [name, text] of Object.entries({ belady: BELADY, ...files })) writeFileSync(join(cwd, name), text);
  return faultcurve(args, { cwd });
}

const countsOf = (csv, policy) =>
  rowsOf(csv)
    .filter((row) => row.policy === policy)
    .map((row) => `${row.frames}:${row.faults}:${row.write_backs}`);

const FIFO_BODY = "name: 'mine', create(mmu) { let next = 0; return { victim: () => next++ % mmu.frames }; }";

test.each([
  ["mine.ts", `import { definePolicy, type Mmu } from "faultcurve"; export default definePolicy({ ${FIFO_BODY} });`],
  ["mine.js", `export default { ${FIFO_BODY} };`],
  ["mine.cjs", `module.exports = { ${FIFO_BODY} };`],
  [
    "top-level-state.ts",
    "let next = 0; export default { name: 'mine', create: (mmu) => ({ victim: () => next++ % mmu.frames }) };",
  ],
])("FIFO written as %s shows Belady's anomaly", (name, code) => {
  const { stdout } = withFiles({ [name]: code }, [
    "sweep",
    "belady",
    "--policy",
    `./${name}`,
    "--frames",
    "3,4",
    "--csv",
  ]);
  expect(countsOf(stdout, `./${name}`)).toEqual(["3:9:0", "4:10:0"]);
});

test("the example runs in workers, and with a reach of 1 is FIFO", () => {
  const example = join(ROOT, "examples/clean-first.ts");
  const args = ["--limit", "1M", "--policy", `${example}:reach=1/8,fifo`, "--frames", "1..300", "--workers", "2"];
  const { stdout } = faultcurve(["sweep", OUR_TRACE, ...args, "--csv"]);
  expect(countsOf(stdout, "fifo")).toHaveLength(300);
  expect(countsOf(stdout, `${example}:reach=1`)).toEqual(countsOf(stdout, "fifo"));
  expect(countsOf(stdout, `${example}:reach=8`)).not.toEqual(countsOf(stdout, "fifo"));
}, 60_000);

test.each([
  ["victim: () => 3", /at reference 4 with 3 frames: illegal victim 3/],
  ["victim() {}", /at reference 4 with 3 frames: illegal victim undefined/],
  ["victim: () => 0, hit() { throw new Error('ouch'); }", /at reference 6 with 3 frames: ouch/],
  ["victim: () => Math.floor(Math.random() * 3)", /at reference 4 .*mmu\.random/],
])("a policy with %s is reported, and the others are kept", (body, message) => {
  const files = { "bad.js": `export default { name: "bad", create: () => ({ ${body} }) };` };
  const args = ["sweep", "belady", "--policy", "./bad.js,lru", "--frames", "3", "--csv"];
  const { status, stdout, stderr } = withFiles(files, args);
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(rowsOf(stdout).map((row) => [row.policy, row.faults])).toEqual([["lru", "10"]]);
});

test.each([
  ["\nexport default {{", /bad\.ts:2: /],
  ["export const nothing = 1;", /bad\.ts: expected `export default definePolicy/],
])("the file %j gets a one-line cause", (code, message) => {
  const { status, stderr } = withFiles({ "bad.ts": code }, ["sweep", "belady", "--policy", "./bad.ts", "--csv"]);
  expect(status).toBe(1);
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(message)]);
});

test("what a policy logs stays out of the data", () => {
  const files = { "loud.js": `console.log("hello"); export default { ${FIFO_BODY} };` };
  const { stdout, stderr } = withFiles(files, ["sweep", "belady", "--policy", "./loud.js", "--csv"]);
  expect(stderr).toContain("hello");
  expect(stdout).not.toContain("hello");
});
