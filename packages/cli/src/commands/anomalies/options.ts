import { USUAL_STRINGS } from "@faultcurve/runner";
import type { Flags } from "../../command.ts";
import { dataOptions } from "../../options/data.ts";
import { lookOptions } from "../../options/figures.ts";
import { readingOptions } from "../../options/reading.ts";
import { sweepingOptions } from "../../options/sweeping.ts";

export const USUAL_SEEDS = 10;

const group = "Anomalies:";

export const options = {
  evidence: {
    group,
    type: "boolean",
    conflicts: "search",
    describe: "Explain each policy's worst anomaly, and plot it over time",
  },
  at: {
    group,
    type: "string",
    conflicts: "search",
    describe: "Explain these sizes instead: 388 for 388 and 389, or 388,400",
  },
  search: { group, type: "boolean", describe: "Look for a short reference string on which a policy is anomalous" },
  strings: { group, type: "string", describe: `The most strings for a search to try [default: ${USUAL_STRINGS}]` },
  "fail-on-anomaly": { group, type: "boolean", describe: "Exit with status 3 if there is one" },
  ...sweepingOptions,
  seeds: {
    ...sweepingOptions.seeds,
    describe: `Runs of such a policy, to tell noise from anomaly [default: ${USUAL_SEEDS}]`,
  },
  out: {
    group: "Output:",
    type: "string",
    conflicts: ["csv", "json"],
    describe: "A folder for the rows, figures and report [default: none; with --evidence, results/TRACE-anomalies]",
  },
  ...dataOptions,
  ...lookOptions,
  ...readingOptions,
} as const;

export type AnomalyFlags = Flags<typeof options>;
