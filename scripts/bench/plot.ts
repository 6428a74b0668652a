import { lineFigure, writeFigure } from "@faultcurve/report";
import { meanSeconds } from "./baseline.ts";
import { FOUR, ONE_THREAD, SIZES_TIMED } from "./every-size.ts";
import { PROGRAM_TRACE, spreadSizes } from "./inputs.ts";
import { inputAt, type Setup } from "./section.ts";
import { timeFaultcurve } from "./timing.ts";

/** Draws the time of a sweep against the number of its sizes. */
export async function plot({ baseline, plot: file }: Setup): Promise<void> {
  if (!file) return;
  const input = await inputAt(PROGRAM_TRACE);
  const { name, pages } = input.trace;
  const counts = [...[1, 4, 16, 64, 256, 1024].filter((count) => count < pages), pages];
  const ours = counts.map((count) => {
    const frames = spreadSizes(pages, count).join(",");
    return timeFaultcurve("sweep", input.path, "--policy", FOUR.join(","), "--frames", frames, ...ONE_THREAD).seconds;
  });
  let oneSize = 0;
  for (const policy of FOUR) oneSize += await meanSeconds(baseline, input, policy, SIZES_TIMED);
  const lines = [
    { key: "baseline", label: `${baseline.name}, replay alone`, x: counts, y: counts.map((count) => count * oneSize) },
    { key: "ours", label: "faultcurve, whole process", x: counts, y: ours },
  ];
  const figure = lineFigure({
    name: "speed",
    caption: `OPT, LRU, Clock and FIFO on ${name}, one thread`,
    plots: [{ x: { title: "Sizes in the sweep", scale: "log" }, y: { title: "Seconds", scale: "log" }, lines }],
  });
  await writeFigure(file, figure);
  console.log(`\nWrote ${file}`);
}
