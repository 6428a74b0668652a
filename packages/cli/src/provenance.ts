import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { type Provenance, shellCommand } from "@faultcurve/report";

/** A pipe cannot be read a second time, so it has no hash. */
async function hashOf(path: string): Promise<string | undefined> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined;
  const hash = (await import("node:crypto")).createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

/** The call as it was typed and the hashes of its traces, for a report. */
export async function describeCall(
  traces: readonly { path: string; name: string }[],
): Promise<Pick<Provenance, "command" | "traces">> {
  return {
    command: shellCommand(["faultcurve", ...process.argv.slice(2)]),
    traces: await Promise.all(traces.map(async ({ path, name }) => ({ name, sha256: await hashOf(path) }))),
  };
}
