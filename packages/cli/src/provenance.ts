import { type Provenance, shellCommand } from "@faultcurve/report";
import { digestFile, NO_STORE } from "@faultcurve/runner";

/** The call as it was typed and the hashes of its traces, for a report. A pipe or a typed string has no hash. */
export async function describeCall(files: readonly { path: string; name: string }[]): Promise<Provenance> {
  const traces = files.map(async ({ path, name }) => {
    return { name, sha256: (await digestFile({ path }, NO_STORE).catch(() => undefined))?.sha256 };
  });
  return { command: shellCommand(["faultcurve", ...process.argv.slice(2)]), traces: await Promise.all(traces) };
}
