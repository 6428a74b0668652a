import { existsSync } from "node:fs";
import { loadModel } from "@faultcurve/models";
import { defineCommand } from "../command.ts";
import { lookOf } from "../figure-flags.ts";
import { executeFlags, modelGroups, operandsOf } from "../flag-experiment.ts";
import { RUNNING_CONFLICTS } from "../running.ts";

const { name: model, key, options } = await loadModel("allocate");
const { Reading, ...groups } = modelGroups("results/TRACES-allocate");
// Steps have no pages or columns.
const { skipLines, limit, map } = Reading;
const NOT_IN_THE_ROWS = ["csv", "json"];

const areSteps = (operand: string): boolean => /^\s*[a-z]+\s+\S+\s/i.test(operand) && !existsSync(operand);

export const allocateCommand = defineCommand({
  name: "allocate",
  operands: "TRACE...|STEPS",
  describe: "Place blocks or segments by first, next, best or worst fit, buddies or slabs",
  groups: { Allocation: options, Reading: { skipLines, limit, map }, ...groups },
  conflicts: { ...RUNNING_CONFLICTS, from: NOT_IN_THE_ROWS, to: NOT_IN_THE_ROWS, translate: NOT_IN_THE_ROWS },
  examples: [
    ["allocate cccp-bal.rep", "The least memory in which each allocator serves a trace of the malloc lab"],
    ["allocate perl.fct --allocator best-fit,buddy --memory 100%..200%:5% --csv", "Failures and fragmentation by size"],
    [
      'allocate "a A 4K; a B 8K; a C 5K; f B; a D 9K" --allocator first-fit --memory 20K --compact --translate C:100',
      "Step by step, with bases and limits",
    ],
  ],
  async run(call) {
    const job = { model, values: call.read(options), look: lookOf(call), settings: { [key]: call.typed(options) } };
    await executeFlags(call, ["allocate"], operandsOf(call), job, areSteps);
  },
});
