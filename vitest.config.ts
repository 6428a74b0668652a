import { defineConfig } from "vitest/config";
import { defineAssembly } from "./scripts/assembly.mjs";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
const define = await defineAssembly();
const systemTests = "packages/*/test/**/*.system.test.ts";

export default defineConfig({
  test: {
    globalSetup: "scripts/announce-public-traces.ts",
    projects: [
      {
        define,
        test: { name: "node", include: ["packages/*/test/**/*.test.ts"], exclude: [systemTests], ...timeouts },
      },
      { define, test: { name: "system", include: [systemTests], ...timeouts } },
    ],
  },
});
