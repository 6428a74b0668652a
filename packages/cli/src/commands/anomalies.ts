import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const anomaliesCommand = defineCommand({
  name: "anomalies",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("anomalies is not built yet");
  },
});
