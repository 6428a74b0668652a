import { UsageError } from "@faultcurve/core";
import { protectInputs } from "@faultcurve/trace";
import { defineCommand } from "../command.ts";
import { loadTrace, readingOptions, readingWorkers, toReadOptions } from "../options/reading.ts";
import { traceSaver, writingOptions } from "../options/writing.ts";

export const convertCommand = defineCommand({
  name: "convert",
  operands: "TRACE OUTPUT",
  describe: "Write a trace as a compact .fct file, or for another simulator",
  options: { ...writingOptions, ...readingOptions, ...readingWorkers },
  examples: [
    ["convert gcc.lackey.xz gcc.fct", "Small and quick to load, at this page size or any larger one"],
    ["convert gcc.fct gcc.oracleGeneral", "For libCacheSim"],
    ["convert gcc.fct --only data --limit 1M --to classic -o data.trace.gz", "A part of it, as gzipped text"],
  ],
  async run(operands, flags, rest) {
    const [input, output, extra] = [...operands, ...rest, ...(flags.out === undefined ? [] : [flags.out])];
    if (output === undefined || extra !== undefined) {
      throw new UsageError("give one trace and one output, as in `convert gcc.trace gcc.fct`");
    }
    const reading = toReadOptions(flags);
    if (output !== "-") await protectInputs([output], [input === "-" ? "/dev/stdin" : input]);
    const save = await traceSaver(output, flags.to);
    await save(await loadTrace(input, reading));
  },
});
