// Counts the major faults of a real kernel on a trace, and prints them as CSV. docs/evidence.md has the method.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { count, messageOf, parseOptions, text, UsageError } from "@faultcurve/core";
import { parseFrames, sizeList } from "@faultcurve/engine";
import { csvLines } from "@faultcurve/report";
import { PAGE_SIZE, readTrace } from "@faultcurve/trace";
import { majorFaults } from "./guest.ts";

const USAGE = "usage: npm run -s measure-linux -- TRACE --kernel FOLDER --frames SIZES [--runs 3] [--page-size 4K]";
const OPTIONS = {
  kernel: text("A folder in which one of Debian's linux-image packages is unpacked").required(),
  frames: sizeList("As for sweep").required(),
  runs: count("Of each size and policy", 1, 1000).or(3),
  "page-size": PAGE_SIZE,
};

async function measure(folder: string): Promise<void> {
  const options = Object.fromEntries(Object.keys(OPTIONS).map((name) => [name, { type: "string" } as const]));
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1) throw new UsageError(USAGE);
  const { kernel, frames, runs, "page-size": pageSize } = parseOptions(OPTIONS, { ...values });
  const trace = await readTrace(positionals[0], { pageSize });
  const plan = ["linux", "mglru"].flatMap((policy) =>
    [...parseFrames(frames)(trace.pages)].flatMap((size) => Array(runs).fill({ policy, frames: size })),
  );
  process.stdout.write("trace,policy,frames,faults,seconds\n");
  for await (const cells of majorFaults(folder, kernel, trace, plan)) {
    process.stdout.write(csvLines([[trace.name, ...cells]]));
  }
}

const folder = mkdtempSync(join(tmpdir(), "faultcurve-"));
try {
  await measure(folder);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
