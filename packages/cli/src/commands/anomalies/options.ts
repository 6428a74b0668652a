import { text, toggle } from "@faultcurve/core";
import { PAIR, STRINGS } from "../../library/anomalies.ts";
import { DATA_OPTIONS } from "../../terminal.ts";

export const ANOMALY_OPTIONS = {
  evidence: toggle("Explain each policy's worst anomaly, and plot it over time"),
  at: PAIR,
  search: toggle("Look for a short reference string on which a policy is anomalous"),
  strings: STRINGS,
  failOnAnomaly: toggle("Exit with status 3 if there is one"),
};

export const OUTPUT_OPTIONS = {
  out: text("A folder for the rows, figures and report").with({
    usual: "none; with --evidence, results/TRACE-anomalies",
  }),
  ...DATA_OPTIONS,
};
