import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const costsCommand = defineCommand({
  name: "costs",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("costs is not built yet");
  },
});
