// Node 20 cannot run TypeScript, so this bundles a script as the build would and then runs it.
import { rmSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "./bundling.mjs";

const [script] = process.argv.splice(2, 1);
const dir = resolve(".cache", basename(script, ".ts"));
rmSync(dir, { recursive: true, force: true });
await bundle({ main: resolve(script) }, dir);
await import(pathToFileURL(resolve(dir, "main.js")).href);
