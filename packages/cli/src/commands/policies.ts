import { UsageError } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";

export const policiesCommand = defineCommand({
  name: "policies",
  operands: "",
  describe: "Not built yet",
  options: {},
  examples: [],
  async run() {
    throw new UsageError("policies is not built yet");
  },
});
