import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const plotCommand = defineCommand({
  name: "plot",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("plot is not built yet");
  },
});
