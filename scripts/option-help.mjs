// Puts each option's line of help, from its one declaration, above its key in the library's types, for editors to show.
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleVirtual } from "./bundling.mjs";

/** As the compiler emits one of several lines: the inner ones are indented. */
const CONSTANT = /^(?:export )?declare const (\w+): .*\n(?: .*\n)+.*$/gm;
const MEMBER = /^( +)(?:readonly )?"?([\w-]+)"?\??: (.*)/;
const OPTION = /^(import\("[^"]+"\)\.)?Option</;

const tablesIn = (declarations) =>
  [...declarations.matchAll(CONSTANT)].filter(([statement]) => /\bOption</.test(statement)).map(([, name]) => name);

/** The schemas of these constants of each source file, though few of them are exported. */
async function schemasOf(names) {
  const files = [...names.keys()];
  const entry = files.map((file, at) => `export { tables as file${at} } from ${JSON.stringify(file)};`);
  entry.push('export { Option, schemaOf } from "@faultcurve/core";');
  const expose = (code, file) => (names.has(file) ? `${code}\nexport const tables = { ${names.get(file)} };` : null);
  // Inside the project, where its dependencies are found.
  mkdirSync(".cache", { recursive: true });
  const folder = mkdtempSync(resolve(".cache/tables-"));
  try {
    await bundleVirtual(entry.join("\n"), join(folder, "tables.js"), expose);
    const loaded = await import(pathToFileURL(join(folder, "tables.js")));
    return new Map(
      await Promise.all(files.map(async (file, at) => [file, await eachSchema(loaded[`file${at}`], loaded)])),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function eachSchema(members, core) {
  const entries = Object.entries(members).map(async ([key, member]) => [key, await schemaFor(member, core)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** Of an option, a table of them, a model, or a registry that loads models. */
async function schemaFor(value, core) {
  if (value instanceof core.Option) return value.declared.schema;
  if (typeof value === "function") return value.length === 0 ? schemaFor(await value(), core) : {};
  if (typeof value !== "object") return {};
  if (value.prepare) return core.schemaOf(value.options);
  if (Object.values(value).every((member) => member instanceof core.Option)) return core.schemaOf(value);
  return { properties: await eachSchema(value, core) };
}

function propertyOf(schema = {}, key) {
  const inner = [...(schema.anyOf ?? []), schema.items ?? []].flat();
  return schema.properties?.[key] ?? inner.map((branch) => propertyOf(branch, key)).find(Boolean);
}

function annotate(statement, schema) {
  const outer = [];
  const lines = statement.split("\n").map((line) => {
    const [, indent, key, type] = MEMBER.exec(line) ?? [];
    if (!key) return line;
    while (outer.at(-1)?.indent >= indent) outer.pop();
    const own = propertyOf(outer.length > 0 ? outer.at(-1).own : schema, key);
    outer.push({ indent, own });
    const help = OPTION.test(type) && own?.description?.replaceAll("*/", "* /");
    return help ? `${indent}/** ${help} */\n${line}` : line;
  });
  return lines.join("\n");
}

/** Takes and gives the declarations of each source file, by its path. */
export async function withOptionHelp(declarations) {
  const found = [...declarations].map(([file, text]) => [file, tablesIn(text)]);
  const names = new Map(found.filter(([, tables]) => tables.length > 0));
  const annotated = new Map(declarations);
  for (const [file, schemas] of await schemasOf(names)) {
    annotated.set(
      file,
      declarations.get(file).replace(CONSTANT, (statement, name) => annotate(statement, schemas[name])),
    );
  }
  return annotated;
}
