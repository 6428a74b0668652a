// Bundles the workspaces into dist/, which is what the root package ships.
import { chmodSync, rmSync } from "node:fs";
import { build } from "rolldown";
import { bundling } from "./bundling.mjs";
import { emitDeclarations } from "./declarations.mjs";

rmSync("dist", { recursive: true, force: true });
await build({
  ...bundling,
  input: {
    cli: "packages/cli/src/main.ts",
    library: "packages/cli/src/library.ts",
    worker: "packages/runner/src/worker.ts",
    reader: "packages/trace/src/reader.ts",
  },
  // Each dynamic import becomes a chunk beside the entries, so a command loads only what it uses.
  output: { dir: "dist", format: "esm" },
});
// The script inside report.html. It shares the report's code, and must keep none that needs Node.
await build({
  input: "packages/report/page/main.ts",
  platform: "browser",
  external: /^node:|^csv-/,
  treeshake: { moduleSideEffects: false },
  output: { file: "dist/report-page.js", format: "esm", minify: true, codeSplitting: false },
});
chmodSync("dist/cli.js", 0o755);
emitDeclarations();
