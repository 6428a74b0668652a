import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project } from "./experiment-support.ts";
import { ROOT } from "./support.ts";

test.each([
  ["none", { "a/src/x/1.ts": 'import {} from "../y/1.ts";', "a/src/y/2.ts": 'import {} from "@faultcurve/b";' }, 0],
  ["folders", { "a/src/x/1.ts": 'import {} from "../y/1.ts";', "a/src/y/2.ts": 'import("../x/2.ts");' }, 1],
  ["packages", { "a/src/1.ts": 'import {} from "@faultcurve/b";', "b/src/1.ts": 'export * from "@faultcurve/a";' }, 1],
])("the linter's check of import circles: %s", (_, files, status) => {
  const { cwd } = project(Object.fromEntries(Object.entries(files).map(([name, text]) => [`packages/${name}`, text])));
  expect(spawnSync(process.execPath, [join(ROOT, "scripts/check-imports.mjs")], { cwd }).status).toBe(status);
});
