// Compiles the engine's AssemblyScript. That takes seconds, so the result is kept under a hash of all that decides it.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { createRequire } from "node:module";

const SOURCE = "packages/engine/src/assembly";
const CACHE = ".cache/assembly";
const OPTIONS = "-O3 --noAssert --uncheckedBehavior always --runtime stub --enable simd --use abort=".split(" ");

function cachedPath() {
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json");
  const sources = readdirSync(SOURCE).map((file) => [file, readFileSync(`${SOURCE}/${file}`, "utf8")]);
  const hash = createHash("sha256").update(JSON.stringify([version, OPTIONS, sources]));
  return `${CACHE}/${hash.digest("hex")}.wasm`;
}

/** The constant that `kernels/assembly.ts` declares, as a bundler's `define` takes it. */
export async function defineAssembly() {
  const path = cachedPath();
  if (!existsSync(path)) {
    const { main } = await import("assemblyscript/asc");
    const unfinished = `${path}.${process.pid}`;
    mkdirSync(CACHE, { recursive: true });
    const { error } = await main([`${SOURCE}/index.ts`, "--outFile", unfinished, ...OPTIONS], {
      stderr: process.stderr,
    });
    if (error) throw error;
    renameSync(unfinished, path);
  }
  return { ASSEMBLY: JSON.stringify(readFileSync(path, "base64")) };
}
