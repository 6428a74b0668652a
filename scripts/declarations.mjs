import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";

const ROOT = "dist/types";
const NAMED_FROM = /^(import|export)( type)? \{([^}]*)\} from "([^"]+)";$/gm;

const namesIn = (list) =>
  list
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
const bare = (item) => item.replace(/^type | as \w+$/g, "");

/** The file behind a name that a workspace's entry exports. */
function declaringFile(workspace, name) {
  const entry = readFileSync(`packages/${workspace}/src/index.ts`, "utf8");
  const line = [...entry.matchAll(NAMED_FROM)].find((match) => namesIn(match[3]).map(bare).includes(name));
  return posix.join(ROOT, workspace, "src", line?.[4] ?? "index.ts");
}

/**
 * Emits the library's types. The workspaces do not exist once installed, so each name is pointed at the file that
 * declares it. That also spares users the internal declarations, some of which need Node's types.
 */
export function emitDeclarations() {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  execFileSync(process.execPath, [compiler, "-p", "tsconfig.types.json"], { stdio: "inherit" });

  for (const entry of readdirSync(ROOT, { recursive: true })) {
    if (!entry.endsWith(".d.ts")) continue;
    const file = posix.join(ROOT, entry.replaceAll("\\", "/"));
    const pathTo = (workspace, name) => `./${posix.relative(posix.dirname(file), declaringFile(workspace, name))}`;
    const declarations = readFileSync(file, "utf8")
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
