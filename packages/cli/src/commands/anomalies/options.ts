import { count, list, text, toggle, UsageError } from "@faultcurve/core";
import { SWEEP_OPTIONS, USUAL_STRINGS } from "@faultcurve/models";
import { DATA_OPTIONS } from "../../terminal.ts";

export const ANOMALY_OPTIONS = {
  evidence: toggle("Explain each policy's worst anomaly, and plot it over time"),
  at: list(count("Explain these sizes instead: 388 for 388 and 389, or 388,400", 1)).map(
    ([frames, nextFrames = frames + 1, ...more]) => {
      if (nextFrames > frames && more.length === 0) return { frames, nextFrames };
      throw new UsageError("must be a size, or a smaller and a larger as in 388,400");
    },
  ),
  search: toggle("Look for a short reference string on which a policy is anomalous"),
  strings: count("The most strings for a search to try", 1).with({ usual: `${USUAL_STRINGS}` }),
  failOnAnomaly: toggle("Exit with status 3 if there is one"),
};

export const SIMULATION_OPTIONS = {
  ...SWEEP_OPTIONS,
  seeds: SWEEP_OPTIONS.seeds.with({ about: "Runs of such a policy, to tell noise from anomaly" }).or(10),
};

export const OUTPUT_OPTIONS = {
  out: text("A folder for the rows, figures and report").with({
    usual: "none; with --evidence, results/TRACE-anomalies",
  }),
  ...DATA_OPTIONS,
};
