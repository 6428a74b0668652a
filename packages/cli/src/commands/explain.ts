import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const explainCommand = defineCommand({
  name: "explain",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("explain is not built yet");
  },
});
