import { defineConfig } from "vitest/config";
import { defineAssembly } from "./scripts/assembly.mjs";
import { bindImports } from "./scripts/bind-imports.ts";

const SYSTEM = "packages/*/test/**/*.system.test.ts";

async function project(name: string, include: string[], exclude: string[] = []) {
  // Vitest empties the `define` that it is given, so each project needs its own.
  const define = await defineAssembly();
  return {
    define,
    plugins: [bindImports],
    test: { name, include, exclude, testTimeout: 120_000, hookTimeout: 120_000 },
  };
}

export default defineConfig({
  test: {
    globalSetup: "scripts/announce-public-traces.ts",
    maxWorkers: "100%",
    projects: [await project("node", ["packages/*/test/**/*.test.ts"], [SYSTEM]), await project("system", [SYSTEM])],
  },
});
