import { readFileSync } from "node:fs";

const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));

// Rolldown keeps top-level constants constant, which the kernels need; esbuild turns them into variables.
export const bundling = {
  platform: "node",
  external: Object.keys({ ...dependencies, ...devDependencies }).map((name) => new RegExp(`^${name}(/|$)`)),
  optimization: { inlineConst: { mode: "all" } },
};
