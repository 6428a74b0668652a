import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const convertCommand = defineCommand({
  name: "convert",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("convert is not built yet");
  },
});
