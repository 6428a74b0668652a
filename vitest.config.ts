import { defineConfig } from "vitest/config";
import { defineAssembly } from "./scripts/assembly.mjs";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
const systemTests = "packages/*/test/**/*.system.test.ts";

export default defineConfig({
  test: {
    globalSetup: "scripts/announce-public-traces.ts",
    projects: [
      // Vitest empties the `define` that it is given, so each project needs its own.
      {
        define: await defineAssembly(),
        test: { name: "node", include: ["packages/*/test/**/*.test.ts"], exclude: [systemTests], ...timeouts },
      },
      { define: await defineAssembly(), test: { name: "system", include: [systemTests], ...timeouts } },
    ],
  },
});
