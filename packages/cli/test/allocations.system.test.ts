import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { readAllocations, readTrace } from "@faultcurve/trace";
import { beforeAll, describe, expect, test } from "vitest";
import { newFolder, referencesOf } from "../../trace/test/support.ts";
import { faultcurve } from "./support.ts";

const MARK = 77777;
const env = { PATH: process.env.PATH, XDG_CACHE_HOME: newFolder() };

/** From the first mark on, which is block 0. */
async function stepsIn(path) {
  const { kinds, ids, sizes } = (await readAllocations(path)).allocations;
  const first = sizes.indexOf(MARK);
  const steps = Array.from(kinds, (kind, at) => `${"arf"[kind]} ${ids[at] - ids[first]} ${sizes[at] || ""}`.trim());
  return steps.slice(first);
}

// A static program calls its allocator directly, and any other through a table.
describe.each([
  ["dynamic C++", "g++", []],
  ["static C", "gcc", ["-static"]],
])("a %s program", (_, compiler, linking) => {
  const cwd = newFolder();
  const record = (...flags) => faultcurve(["record", ...flags, "--", "./allocating"], { cwd, env, timeout: 60_000 });

  beforeAll(() => {
    const source = join(import.meta.dirname, "fixtures/allocating.c");
    execFileSync(compiler, ["-w", "-fno-builtin", "-pthread", ...linking, source, "-o", join(cwd, "allocating")]);
    expect(record("-o", "t.fct", "--allocations").status).toBe(0);
  });

  test("gives exactly its allocations, and its child starts with those that are live", async () => {
    const steps = await stepsIn(join(cwd, "t.fct"));
    expect(steps.slice(0, 21).join("; ")).toBe(
      `a 0 ${MARK}; a 1 100; a 2 210; a 3; r 1 300000; a 4 40; r 4 45; a 5 50; a 6 256; a 7 60; a 8 70; ` +
        `f 4; a 9 90; f 9; f 2; f 3; f 5; f 6; f 7; f 8; a 10 ${MARK}`,
    );
    expect(await stepsIn(join(cwd, "t.allocating-fork.fct"))).toEqual([`a 0 ${MARK}`, "a 1 300000", "f 1"]);
  });

  test("loses none among threads", async () => {
    const steps = await stepsIn(join(cwd, "t.fct"));
    const idsOf = (pattern) => steps.flatMap((step) => pattern.exec(step)?.[1] ?? []).sort();
    const [made, freed] = [idsOf(/^a (\d+) 1001$/), new Set(idsOf(/^f (\d+)$/))];
    expect([made.length, made.every((id) => freed.has(id))]).toEqual([6000, true]);
    expect(idsOf(/^r (\d+) 5001$/)).toEqual(made);
  });

  test.skipIf(linking.length > 0)("makes the references that it does with no --allocations", async () => {
    expect(record("-o", "plain.fct").status).toBe(0);
    const [watched, plain] = await Promise.all(
      ["t", "plain"].map((name) => readTrace(join(cwd, `${name}.allocating-fork.fct`))),
    );
    expect(referencesOf(watched)).toEqual(referencesOf(plain));
    await expect(readAllocations(join(cwd, "plain.fct"))).rejects.toThrow("holds no allocations");
  });
});
