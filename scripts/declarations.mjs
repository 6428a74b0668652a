import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix, resolve } from "node:path";
import { withOptionHelp } from "./option-help.mjs";

const ROOT = "dist/types";
const NAMED_FROM = /^(import|export)( type)? \{([^}]*)\} from "([^"]+)";$/gm;
const ALL_FROM = /^export \* from "([^"]+)";$/gm;

const namesIn = (list) =>
  list
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
const bare = (item) => item.replace(/^type | as \w+$/g, "");

/** The file behind a name that an index exports, as a path from `packages`. */
function declaringFile(index, name) {
  const source = readFileSync(posix.join("packages", index), "utf8");
  const beside = (path) => posix.join(posix.dirname(index), path);
  if (new RegExp(`^export [a-z ]+ ${name}\\b`, "m").test(source)) return index;
  const exported = [...source.matchAll(NAMED_FROM)].filter(([, keyword]) => keyword === "export");
  const line = exported.find((match) => namesIn(match[3]).map(bare).includes(name));
  if (line) return beside(line[4]);
  return [...source.matchAll(ALL_FROM)].map((match) => declaringFile(beside(match[1]), name)).find(Boolean);
}

/**
 * Emits the library's types. The workspaces do not exist once installed, so each name is pointed at the file that
 * declares it. That also spares users the internal declarations, some of which need Node's types.
 */
export async function emitDeclarations() {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  execFileSync(process.execPath, [compiler, "-p", "tsconfig.types.json"], { stdio: "inherit" });

  const entries = readdirSync(ROOT, { recursive: true }).filter((entry) => entry.endsWith(".d.ts"));
  const sourceOf = (entry) => resolve("packages", entry.replace(/\.d\.ts$/, ".ts"));
  const texts = await withOptionHelp(
    new Map(entries.map((entry) => [sourceOf(entry), readFileSync(join(ROOT, entry), "utf8")])),
  );
  for (const entry of entries) {
    const file = posix.join(ROOT, entry.replaceAll("\\", "/"));
    const pathTo = (workspace, name) => {
      const index = `${workspace}/src/index.ts`;
      return `./${posix.relative(posix.dirname(file), posix.join(ROOT, declaringFile(index, name) ?? index))}`;
    };
    const declarations = texts
      .get(sourceOf(entry))
      .replace(NAMED_FROM, (line, keyword, type = "", list, from) => {
        const workspace = /^@faultcurve\/(\w+)$/.exec(from)?.[1];
        if (!workspace) return line;
        return namesIn(list)
          .map((item) => `${keyword}${type} { ${item} } from "${pathTo(workspace, bare(item))}";`)
          .join("\n");
      })
      .replace(
        /import\("@faultcurve\/(\w+)"\)\.(\w+)/g,
        (_, workspace, name) => `import("${pathTo(workspace, name)}").${name}`,
      )
      .replace(/"(\.[^"]*)\.ts"/g, '"$1.js"');
    writeFileSync(file, declarations);
  }
}
