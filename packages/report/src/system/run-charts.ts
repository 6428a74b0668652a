import { countOf } from "@faultcurve/trace";
import type { ModelOutput } from "./output.ts";
import { type Axis, type Chart, labelling, linesOf, spread, varies } from "./presentation.ts";
import {
  controlOf,
  countProcesses,
  cpuUtilisation,
  deviceUtilisation,
  processRows,
  runRows,
  type SystemRun,
  summariseRuns,
  timelineRows,
} from "./runs.ts";

/** Beyond these a figure cannot be read. The CSV files have everything. */
const MOST_PROCESS_LINES = 8;
const MOST_TIMELINES = 6;
const MOST_SETTINGS = 3;

const countOfProcesses = (run: SystemRun): number => run.processes.length;
const framesOf = (run: SystemRun): number => run.frames;
const memoryOf = (run: SystemRun): string => countOf(run.frames, "frame");
const loadOf = (run: SystemRun): string => countProcesses(run.processes.length);

function distinct(runs: readonly SystemRun[], setting: (run: SystemRun) => number): number[] {
  return [...new Set(runs.map(setting))];
}

/** Along the processes or the frames, whichever takes more values, with a line for a few values of the other. */
function utilisationChart(all: readonly SystemRun[]): Chart {
  const byProcesses = distinct(all, countOfProcesses).length >= distinct(all, framesOf).length;
  const [along, across] = byProcesses ? [countOfProcesses, framesOf] : [framesOf, countOfProcesses];
  const shown = spread(distinct(all, across), MOST_SETTINGS);
  const runs = all.filter((run) => shown.includes(across(run)));
  const { title, labelOf } = labelling(runs, [controlOf, byProcesses ? memoryOf : loadOf]);
  const sizes = distinct(runs, framesOf);
  const wide = sizes[sizes.length - 1] >= 16 * sizes[0];
  const x: Axis = byProcesses
    ? { title: "Processes", scale: "linear" }
    : { title: "Frames", scale: wide ? "log" : "linear" };
  const plot = (name: string, share: (run: SystemRun) => number): Chart["plots"][number] => ({
    x,
    y: { title: `${name} utilisation (%)`, scale: "linear" },
    lines: linesOf(runs, labelOf, along, (run) => 100 * share(run)),
  });
  return {
    suffix: "utilisation",
    title,
    caption: "The share of the time that the CPU and the paging device are busy, until the last process ends.",
    plots: [plot("CPU", cpuUtilisation), plot("Device", deviceUtilisation)],
  };
}

function framesPlot(run: SystemRun, named: boolean): Chart["plots"][number] {
  const { interval, frames } = run.timeline;
  const [unit, size] = run.elapsed >= 2e9 ? ["s", 1e9] : run.elapsed >= 2e6 ? ["ms", 1e6] : ["µs", 1e3];
  // Every process has ended by the end, which the last sample may come before.
  const x = [...frames[0].map((_, at) => at * interval), run.elapsed].map((time) => time / size);
  const lines = run.processes.map(({ name }, at) => ({ key: name, label: name, x, y: [...frames[at], 0] }));
  return {
    x: { title: `Time (${unit})${named ? `, ${controlOf(run)}` : ""}`, scale: "linear" },
    y: { title: "Frames held", scale: "linear" },
    lines: [...spread(lines, MOST_PROCESS_LINES)],
  };
}

function framesChart(runs: readonly SystemRun[]): Chart {
  const { title } = labelling(runs, [controlOf, loadOf, memoryOf]);
  const some =
    runs[0].processes.length > MOST_PROCESS_LINES
      ? `${MOST_PROCESS_LINES} of the processes hold`
      : "each process holds";
  return {
    suffix: "frames",
    title,
    caption: `The frames that ${some} over time. A suspended process holds none.`,
    plots: spread(runs, MOST_TIMELINES).map((run) => framesPlot(run, runs.length > 1)),
  };
}

export function presentRuns(runs: readonly SystemRun[]): ModelOutput {
  const sampled = runs.filter((run) => run.timeline.frames.length > 0);
  const isSweep = varies(runs, framesOf) || varies(runs, countOfProcesses);
  return {
    summary: summariseRuns(runs),
    tables: [
      { rows: processRows(runs) },
      { suffix: "runs", rows: runRows(runs) },
      { suffix: "frames", rows: timelineRows(sampled) },
    ],
    charts: [...(isSweep ? [utilisationChart(runs)] : []), framesChart(sampled)],
  };
}
