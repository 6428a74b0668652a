// Node 20 cannot run TypeScript, so this bundles a script as the build would and then runs it.
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";
import { bundling } from "./bundling.mjs";

const [script] = process.argv.splice(2, 1);
const dir = resolve(".cache", basename(script, ".ts"));
await build({
  ...bundling,
  input: { main: resolve(script), worker: "packages/runner/src/worker.ts", reader: "packages/trace/src/reader.ts" },
  output: { dir, cleanDir: true },
});
await import(pathToFileURL(resolve(dir, "main.js")).href);
