import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const systemCommand = defineCommand({
  name: "system",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("system is not built yet");
  },
});
