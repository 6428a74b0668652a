import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const infoCommand = defineCommand({
  name: "info",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("info is not built yet");
  },
});
