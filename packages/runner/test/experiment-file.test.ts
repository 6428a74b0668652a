import { InputError } from "@faultcurve/core";
import { expect, test } from "vitest";
import { fileWith } from "../../trace/test/support.ts";
import { loadExperiment } from "../src/experiment-file/load.ts";

const T = "traces: t\n";

test.each(
  [
    [`${T}polices: [lru]`, 'line 2: unknown key "polices"; did you mean "policies"?'],
    ["trace: t", 'line 1: unknown key "trace"; did you mean "traces"?'],
    ["traces:\n  - t\n  - path: u\n    sha265: x", 'line 4: traces: unknown key "sha265"; did you mean "sha256"?'],
    ['{\n  "traces": ["t"],\n  "page_sizes": ["4K"]\n}', 'line 3: unknown key "page_sizes"; did you mean "pageSizes"?'],
    ["policies: [lru]", "line 1: traces: is missing"],
    ["traces: []", "line 1: traces: is empty"],
    [`${T}policies:`, "line 2: policies: must be text, not nothing"],
    [`${T}policies:\n  - lru\n  - clokc`, 'line 4: policies: unknown policy "clokc"; did you mean "clock"?'],
    [`${T}policies:\n  - aging: { bist: 4 }`, 'line 3: policies: unknown aging parameter "bist"; did you mean "bits"?'],
    [`${T}policies: ./absent.ts`, "line 2: policies: ./absent.ts: no such file"],
    [`${T}frames:\n  - 4\n  - 9..1`, "line 4: frames: the range 9..1 runs backwards"],
    [`${T}pageSizes: [4K, 0]`, "line 2: pageSizes: the page size must be a number of bytes"],
    [`${T}warmup: soon`, 'line 2: warmup: must be a whole number from 0, such as 5000, 1e5 or 2M, not "soon"'],
    [`${T}seeds: 0`, "line 2: seeds: must be a whole number from 1 to 1,000, not 0"],
    [
      `${T}reading:\n  only: dta`,
      'line 3: reading.only: must be data or instructions, not "dta"; did you mean "data"?',
    ],
    [`${T}reading:\n  skip: some`, "line 3: reading.skip: must be a whole number"],
    [`${T}costs:\n  faultTime: 8`, "line 3: costs.faultTime: must be a time with its unit"],
    [`${T}figures:\n  - kind: curves\n    prest: wide`, 'line 4: figures: unknown key "prest"; did you mean "preset"?'],
    [`${T}figures:\n  - kind: curves\n    policies: [lur]`, 'line 4: figures.policies: unknown policy "lur"; did you'],
    [`${T}figures:\n  - policies: arc`, 'line 3: figures.policies: "arc" is not among the experiment\'s policies'],
    [`${T}figures:\n  - { kind: reuse, traces: tt }`, 'line 3: figures.traces: unknown trace "tt"'],
    [`${T}pageSizes: 4K\ntables:\n  - pageSizes: 8K`, "line 4: tables.pageSizes: the experiment has no pages of 8 KiB"],
    [`${T}tables:\n  - frames: 1\n  - frames: 2`, 'line 2: tables: two tables would be written to "table.tex"'],
    [`${T}tables:\n  - name: a\n    frames: 9..1`, "line 4: tables.frames:"],
    [
      `${T}expect: { policy: fiof, anomalies: 0 }`,
      'line 2: expect.policy: unknown policy "fiof"; did you mean "fifo"?',
    ],
    [`${T}expect: { policy: lru, frames: [1, 2], faults: 3 }`, "line 2: expect.faults: has 1 count, but frames has 2"],
    [`${T}expect: { policy: lru }`, "line 2: expect: give frames with faults"],
    ["traces:\n  - generate: { kind: zipff }", "line 2: traces.generate.kind: must be loop or"],
    ["traces:\n  - { path: t, sha256: abc }", "line 2: traces.sha256: must be 64 hexadecimal digits"],
    ["traces:\n  - { path: t, string: 1 2 }", "line 2: traces: a trace needs exactly one of"],
    [
      "traces:\n  - { string: 1 2, name: a }\n  - { string: 2 3, name: a }",
      'line 3: traces: two traces are called "a"',
    ],
    [`${T}version: 2\nfuture: 1`, "line 2: version: is 2, and this faultcurve reads up to 1"],
    [`${T}frames: 1\nframes: 2`, "line 3: Map keys must be unique"],
    [`${T}policies: [lru`, "line 2: Flow sequence"],
    ["\ntraces: [*.gz]", 'line 2: YAML reads "*.gz" as an alias; put it in quotes'],
    ["", "line 1: must be a mapping of keys to values, not nothing"],
    ["\0\x01", "is not UTF-8 text"],
    [Buffer.from(`${T}title: Café`, "latin1"), "line 2: is not UTF-8"],
    ["0041f7a0 R\n".repeat(100_000), "is over 1 MiB"],
  ].map(([content, cause]) => ({ content, cause })),
)("refused with $cause", async ({ content, cause }) => {
  const path = fileWith(content, "e.yaml");
  const error = await loadExperiment(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(`${path}: ${cause}`);
  expect(error.message).not.toContain("\n");
});

const PLAIN = `# A comment\n${T}title: Café\n`;

test.each([
  ["a byte-order mark", `\ufeff${PLAIN}`],
  ["CRLF", PLAIN.replaceAll("\n", "\r\n")],
  ["CR", PLAIN.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
])("a file saved with %s reads the same", async (_, content) => {
  const { settings } = (await loadExperiment(fileWith(content, "e.yaml"))).details;
  expect(settings).toEqual({ traces: "t", title: "Café" });
});
