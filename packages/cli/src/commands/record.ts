import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const recordCommand = defineCommand({
  name: "record",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("record is not built yet");
  },
});
