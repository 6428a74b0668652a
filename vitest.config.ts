import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { defineAssembly } from "./scripts/assembly.mjs";
import { bindImports } from "./scripts/testing/bind-imports.ts";

const SYSTEM = "packages/*/test/**/*.system.test.ts";
/** All but these need no build, and take seconds together. */
const LONGER = [
  "packages/{cli,runner}/test/**/*.test.ts",
  "packages/trace/test/{damage,events,fct,layouts,read,wild,writers}.test.ts",
  "packages/engine/test/{kernels,laws,models,late-hits}.test.ts",
  "packages/models/test/{backing,processes,allocate/allocators,curves/*}.test.ts",
];

async function project(test: TestProjectInlineConfiguration["test"]): Promise<TestProjectInlineConfiguration> {
  return {
    // Vitest empties the `define` that it is given, so each project needs its own.
    define: await defineAssembly(),
    plugins: [bindImports],
    test: {
      setupFiles: "scripts/testing/after-each-file.ts",
      testTimeout: 120_000,
      hookTimeout: 120_000,
      ...test,
    },
  };
}

export default defineConfig({
  test: {
    globalSetup: "scripts/testing/before-all-files.ts",
    maxWorkers: "100%",
    projects: [
      await project({
        name: "unit",
        include: ["packages/*/test/**/*.test.ts"],
        exclude: [SYSTEM, ...LONGER],
        isolate: false,
      }),
      await project({ name: "node", include: LONGER, exclude: [SYSTEM], isolate: false }),
      await project({ name: "system", include: [SYSTEM] }),
    ],
  },
});
