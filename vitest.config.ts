import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
const systemTests = "packages/*/test/**/*.system.test.ts";

export default defineConfig({
  test: {
    globalSetup: "scripts/announce-public-traces.ts",
    projects: [
      { test: { name: "node", include: ["packages/*/test/**/*.test.ts"], exclude: [systemTests], ...timeouts } },
      { test: { name: "system", include: [systemTests], ...timeouts } },
    ],
  },
});
