// What earlier releases offered. The fixture was taken from a build of the release that it names: add to it, never edit it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jsonSchema } from "../../runner/src/experiment-file/schema.ts";
import * as library from "../src/library.ts";
import { project } from "./experiment-support.ts";
import released from "./fixtures/released.json" with { type: "json" };
import { faultcurve, ROOT } from "./support.ts";

test("every export is still there", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(released.exports.split(" ")));
});

test.each(Object.entries(released.flags))("%s has all its flags", (command, flags) => {
  const listed = [...faultcurve([command, "--help"]).stdout.matchAll(/^ +(?:-\w, )?(--[\w-]+)/gm)];
  expect(listed.map((match) => match[1])).toEqual(expect.arrayContaining(flags.split(" ")));
});

function keysAt(schema, [key, ...rest]) {
  const inner = [...(schema.anyOf ?? []), ...(schema.items ? [schema.items] : [])];
  const own = !key
    ? Object.keys(schema.properties ?? {})
    : schema.properties?.[key]
      ? keysAt(schema.properties[key], rest)
      : [];
  return [...own, ...inner.flatMap((branch) => keysAt(branch, [key, ...rest]))];
}

test.each(Object.entries(released.keys))("an experiment file has all its keys under %j", (path, keys) => {
  expect(keysAt(JSON.parse(jsonSchema()), path.split("."))).toEqual(expect.arrayContaining(keys.split(" ")));
});

test.each(Object.entries(released.columns))("%s starts with the same columns", (line, columns) => {
  const T = [1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5].map((page) => `0040${page}000 R\n`).join("");
  expect(project({ T }).call(`${line} --csv`).stdout.slice(0, columns.length)).toBe(columns);
});

// reproduce.test.ts holds the committed files to what the code gives.
test.each(Object.entries(released.csvs))("results/%s has the same bytes", (file, hash) => {
  expect(
    createHash("sha256")
      .update(readFileSync(join(ROOT, "results", file)))
      .digest("hex"),
  ).toBe(hash);
});
