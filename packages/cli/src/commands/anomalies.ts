import { UsageError } from "@faultcurve/core";
import { defineCommand } from "../command.ts";
import { examine } from "./anomalies/examine.ts";
import { options } from "./anomalies/options.ts";
import { search } from "./anomalies/search.ts";

const ANOMALY_STATUS = 3;

export const anomaliesCommand = defineCommand({
  name: "anomalies",
  operands: "TRACE...|--search",
  describe: "Find where more memory gives more faults, and why",
  options,
  examples: [
    ["anomalies gcc.trace.gz --policy fifo,clock", "Every step at which faults rise"],
    ["anomalies gcc.trace.gz --page-size 64K --policy fifo --at 388", "The evidence for one of them, with a plot"],
    ["anomalies --search --policy sieve", "A short string that shows the anomaly, step by step"],
    ["anomalies --search --policy ./mine.ts --fail-on-anomaly", "As a check on your own policy"],
  ],
  async run(operands, flags, rest) {
    const traces = [...operands, ...rest];
    if (flags.search && traces.length > 0) throw new UsageError("--search makes its own strings, so it takes no trace");
    const found = flags.search ? await search(flags) : await examine(traces, flags);
    // A failed run says more than a finding does.
    if (found && flags["fail-on-anomaly"]) process.exitCode ||= ANOMALY_STATUS;
  },
});
