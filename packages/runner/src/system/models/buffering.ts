import { countOf, UsageError } from "@faultcurve/core";
import { type BufferingRow, presentBuffering } from "@faultcurve/report";
import { countBuffering } from "@faultcurve/system";
import { defineCostModel, POOL_FRAMES, plainColumns, referencesOf, sizesWithRoom } from "../cost-model.ts";
import { formatPortion, framesOf, type Portion, parsePortion, SOFT_FAULT_TIME } from "../fields.ts";

const DEFAULT_HIGH = "10%";

function wrongOrder(low: Portion, high: Portion, where = ""): UsageError {
  const marks = `--low ${formatPortion(low)} is above --high ${formatPortion(high)}${where}`;
  return new UsageError(`the watermarks are in the wrong order: ${marks}`);
}

function half({ amount, percent }: Portion): Portion {
  return { amount: percent ? amount / 2 : Math.floor(amount / 2), percent };
}

export const bufferingModel = defineCostModel({
  name: "buffering",
  key: "buffering",
  about: "A pool of free frames that remember their pages, kept between two watermarks",
  fields: {
    frames: POOL_FRAMES,
    low: { describe: "The reaper wakes below this many free frames, such as 8 or 5% [default: half of high]" },
    high: { describe: `The reaper stops at this many [default: ${DEFAULT_HIGH}, or low if that is given]` },
    lazyWrites: { boolean: true, describe: "No background cleaning: write a page only when its frame is needed" },
    softFaultTime: SOFT_FAULT_TIME,
  },
  settings(options) {
    const givenLow = options.low === undefined ? undefined : parsePortion("--low", options.low);
    const high = parsePortion("--high", options.high ?? options.low ?? DEFAULT_HIGH);
    const low = givenLow ?? half(high);
    if (low.percent === high.percent && low.amount > high.amount) throw wrongOrder(low, high);
    return { low, high, cleaning: !options.lazyWrites };
  },
  points(trace, { low, high }, spec) {
    const sizes = sizesWithRoom(trace, spec, "--high", (frames) => framesOf(high, frames));
    const points = sizes.map((frames) => ({ frames, low: framesOf(low, frames), high: framesOf(high, frames) }));
    const inOrder = points.filter((point) => point.low <= point.high);
    const wrong = points.find((point) => point.low > point.high);
    if (wrong && (spec || inOrder.length === 0)) throw wrongOrder(low, high, ` in ${countOf(wrong.frames, "frame")}`);
    return inOrder;
  },
  measure(run, { frames, low, high }, { cleaning }, times): BufferingRow[] {
    const counts = countBuffering(run, { low, high, cleaning }, times);
    const references = referencesOf(run);
    return [
      {
        page_size: run.trace.pageSize,
        frames,
        low,
        high,
        references,
        hard_faults: counts.hardFaults,
        soft_faults: counts.softFaults,
        write_backs: counts.writeBacks,
        background_writes: counts.backgroundWrites,
        reaper_runs: counts.reaperRuns,
        effective_access_ns: counts.time / references,
        ...plainColumns(run, times),
      },
    ];
  },
  present: presentBuffering,
});
