import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const generateCommand = defineCommand({
  name: "generate",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("generate is not built yet");
  },
});
