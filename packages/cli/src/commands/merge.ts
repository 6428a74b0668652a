import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const mergeCommand = defineCommand({
  name: "merge",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("merge is not built yet");
  },
});
