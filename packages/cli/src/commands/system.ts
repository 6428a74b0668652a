import { loadModel } from "@faultcurve/models";
import { LOOK_OPTIONS } from "@faultcurve/report";
import { defineCommand } from "../command.ts";
import { lookOf } from "../figure-flags.ts";
import { executeFlags, operandsOf } from "../flag-experiment.ts";
import { READING_FLAGS } from "../reading.ts";
import { outputGroup, RUNNING_CONFLICTS, RUNNING_GROUPS } from "../running.ts";

const systemModel = await loadModel("system");

export const systemCommand = defineCommand({
  name: "system",
  operands: "TRACE... --frames N",
  describe: "Run several processes that share memory, a CPU and a paging device",
  groups: {
    "The system": systemModel.options,
    Reading: READING_FLAGS,
    Figures: LOOK_OPTIONS,
    Output: outputGroup("results/TRACES-system"),
    ...RUNNING_GROUPS,
  },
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
    const job = { model: systemModel.name, values: call.read(systemModel.options), look: lookOf(call) };
    await executeFlags(call, ["system"], operandsOf(call), job, { [systemModel.key]: call.typed(systemModel.options) });
  },
});
