import { loadModel } from "@faultcurve/models";
import { defineCommand } from "../command.ts";
import { lookOf } from "../figure-flags.ts";
import { executeFlags, modelGroups, operandsOf } from "../flag-experiment.ts";
import { RUNNING_CONFLICTS } from "../running.ts";

const { name: model, key, options } = await loadModel("system");

export const systemCommand = defineCommand({
  name: "system",
  operands: "TRACE... --frames N",
  describe: "Run several processes that share memory, a CPU and a paging device",
  groups: { "The system": options, ...modelGroups("results/TRACES-system") },
  conflicts: RUNNING_CONFLICTS,
  examples: [
    [
      "system a.fct b.fct c.fct --frames 300 --allocation proportional",
      "Each process's frames, faults and finishing time",
    ],
    [
      "system a.fct b.fct --frames 300 --processes 1..16 --allocation global,working-set,pff",
      "Thrashing, and its cures",
    ],
    ["system a.fct a.fct --frames 64..1K:x2 --share-code --csv", "Two copies that share their code, at five sizes"],
    ["system a.fct --frames 400 --fork 1@500K", "A fork, with its copy-on-write faults"],
  ],
  async run(call) {
    const job = { model, values: call.read(options), look: lookOf(call), settings: { [key]: call.typed(options) } };
    await executeFlags(call, ["system"], operandsOf(call), job);
  },
});
