import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const runCommand = defineCommand({
  name: "run",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("run is not built yet");
  },
});
