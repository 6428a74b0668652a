// Biome finds circles of files. This finds those of folders and packages: among the files and folders of one
// directory, none may lead back to itself.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const root = "packages";
const sources = readdirSync(root)
  .flatMap((name) => readdirSync(`${root}/${name}/src`, { recursive: true }).map((file) => `${name}/src/${file}`))
  .map((file) => file.replaceAll("\\", "/"))
  .filter((file) => file.endsWith(".ts"));

/** From each file or folder to its siblings, with an import that leads there. */
const edges = new Map();
for (const file of sources) {
  const text = readFileSync(`${root}/${file}`, "utf8");
  for (const [, workspace, relative] of text.matchAll(/(?:from |import\()"(?:@faultcurve\/(\w+)|(\.[^"]*))/g)) {
    const target = workspace ?? posix.join(posix.dirname(file), relative);
    const [from, to] = [file.split("/"), target.split("/")];
    const depth = from.findIndex((part, at) => part !== to[at]) + 1;
    const [a, b] = [from, to].map((parts) => parts.slice(0, depth).join("/"));
    edges.set(a, (edges.get(a) ?? new Map()).set(b, `${file} imports ${target}`));
  }
}

const cleared = new Set();
function visit(node, path) {
  if (path.includes(node)) {
    const circle = [...path.slice(path.indexOf(node)), node];
    const steps = circle.slice(1).map((next, at) => `  ${edges.get(circle[at]).get(next)}`);
    console.error(`A circle of imports: ${circle.join(" → ")}\n${steps.join("\n")}`);
    process.exitCode = 1;
  } else if (!cleared.has(node)) {
    for (const next of edges.get(node)?.keys() ?? []) visit(next, [...path, node]);
    cleared.add(node);
  }
}
for (const node of edges.keys()) visit(node, []);
