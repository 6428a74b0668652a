import { presentRuns } from "@faultcurve/report";
import { planSystem, runSystem, SYSTEM_FIELDS } from "@faultcurve/runner";
import { describeTimes } from "@faultcurve/system";
import type { Trace } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { deliver, fieldOptions, fieldValues, modelOptions, toModelOptions } from "../options/models.ts";
import { loadTrace, nameTraces, readingOptions, toReadOptions } from "../options/reading.ts";
import { commandOf } from "../options/running.ts";
import { clearProgress, note, reportFailure, showProgress } from "../terminal.ts";

const options = { ...fieldOptions(SYSTEM_FIELDS, "The system:"), ...modelOptions, ...readingOptions };

export const systemCommand = defineCommand({
  name: "system",
  operands: "TRACE... --frames N",
  describe: "Run several processes that share memory, a CPU and a paging device",
  options,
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
  async run(operands, flags, rest) {
    const paths = [...operands, ...rest];
    const files = nameTraces(paths);
    const reading = toReadOptions(flags);
    const plan = await planSystem({ ...toModelOptions(flags), ...fieldValues(SYSTEM_FIELDS, flags) }, paths.length);
    // A path given twice is read once, which makes its processes copies of one program.
    const read: Trace[] = [];
    for (const { path, name } of files) read.push(await loadTrace(path, { ...reading, name }));
    const traces = paths.map((path) => read[files.findIndex((file) => file.path === path)]);
    const { runs, failures, notes } = await runSystem(traces, plan, (share) => showProgress("simulating", share));
    clearProgress();
    for (const line of [`Times: ${describeTimes(plan.times)}`, ...notes]) note(line);
    for (const { allocation, message } of failures) reportFailure(`${allocation} failed: ${message}`);
    const command = commandOf(["system", ...paths], options, flags);
    if (runs.length > 0) await deliver({ name: "system", command }, presentRuns(runs), files, flags);
  },
});
