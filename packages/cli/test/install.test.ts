import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { newFolder } from "../../trace/test/support.ts";
import { BELADY, ROOT } from "./support.ts";

const INSTALL_TIMEOUT = 600_000;
// npm passes its own project's settings down in these, and the installs must be a stranger's.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const PROGRAM = `
import { type Anomaly, findAnomalies, sweep, traceFromPages } from "faultcurve";
const { curves } = await sweep(traceFromPages([1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5]), { policies: ["fifo"] });
const anomalies: Anomaly[] = findAnomalies(curves[0]);
// @ts-expect-error This fails only if the types are real.
const wrong: string = curves[0].references;
console.log(JSON.stringify(anomalies));
`;

// A repository of the working tree, so that uncommitted work is tested and packing does not rebuild our own dist/.
const copy = newFolder();
beforeAll(() => {
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  run(copy, "git", "init", "-q");
  run(copy, "git", "add", "-A");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-qm", "Copy");
});

function tarball() {
  run(copy, "npm", "ci", "--prefer-offline");
  expect(run(copy, process.execPath, "dist/cli.js", "--version")).toMatch(/^\d+\.\d+\.\d+/);
  return join(copy, run(copy, "npm", "pack", "--silent").trim().split("\n").at(-1));
}

test.each([
  ["the packed tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(copy)}`],
])(
  "installs from %s, sweeps with workers and a figure, has types, and runs the examples",
  (_, source) => {
    const project = newFolder();
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    run(project, "npm", "install", "--prefer-offline", source());

    const bin = join(project, "node_modules/.bin/faultcurve");
    run(project, bin, "sweep", "node_modules/faultcurve/traces/cc1.fct", "--workers", "2", "--out", "out");
    for (const file of ["curves.csv", "curves.svg"]) {
      expect(readFileSync(join(project, "out", file)).equals(readFileSync(join(ROOT, "results/cc1", file))), file).toBe(
        true,
      );
    }

    writeFileSync(join(project, "program.ts"), PROGRAM);
    cpSync(join(project, "node_modules/faultcurve/examples"), project, { recursive: true });
    const sources = ["program.ts", "clean-first.ts", "compare.ts"];
    run(project, join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "nodenext", ...sources);
    const printed = run(project, process.execPath, "program.js");
    expect(JSON.parse(printed)).toEqual([{ frames: 3, faults: 9, nextFrames: 4, nextFaults: 10 }]);

    // With no writes every page is clean, and the example policy is FIFO.
    const explained = run(project, bin, "explain", BELADY, "--policy", "./clean-first.ts", "--frames", "3,4", "--json");
    expect(JSON.parse(explained).map((table) => table.faults)).toEqual([9, 10]);
    const compared = run(project, process.execPath, "compare.js");
    expect(compared).toMatch(/^lru: 0 anomalies\nfifo: [1-9]\d* anomalies\n.\/clean-first.ts: [1-9]/);
    expect(existsSync(join(project, "results/compare/write-backs.pdf"))).toBe(true);
  },
  INSTALL_TIMEOUT,
);

test("the manual shows the example that is tested", () => {
  const textOf = (path) => readFileSync(join(ROOT, path), "utf8");
  expect(textOf("docs/library.md")).toContain(textOf("examples/compare.ts"));
});
