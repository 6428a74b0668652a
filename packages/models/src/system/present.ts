import { spread } from "@faultcurve/core";
import { type Axis, type Output, type Plot, sheetOf } from "@faultcurve/report";
import type { Context } from "../shared/model.ts";
import { labelling, linesOf, type ModelChart, outputOf, type Presentation, varies } from "../shared/presentation.ts";
import { framesChart } from "./frames-chart.ts";
import {
  controlOf,
  cpuUtilisation,
  deviceUtilisation,
  loadOf,
  memoryOf,
  processRows,
  runRows,
  type SystemRun,
  summariseRuns,
  timelineRows,
} from "./runs.ts";

/** More lines for each allocation could not be read. The CSV files have everything. */
const MOST_SETTINGS = 3;

const countOfProcesses = (run: SystemRun): number => run.processes.length;
const framesOf = (run: SystemRun): number => run.frames;

function distinct(runs: readonly SystemRun[], setting: (run: SystemRun) => number): number[] {
  return [...new Set(runs.map(setting))];
}

/** Along the processes or the frames, whichever takes more values, with a line for a few values of the other. */
function utilisationChart(all: readonly SystemRun[]): ModelChart {
  const byProcesses = distinct(all, countOfProcesses).length >= distinct(all, framesOf).length;
  const [along, across] = byProcesses ? [countOfProcesses, framesOf] : [framesOf, countOfProcesses];
  const shown = spread(distinct(all, across), MOST_SETTINGS);
  const runs = all.filter((run) => shown.includes(across(run)));
  const { title, labelOf } = labelling(runs, [controlOf, byProcesses ? memoryOf : loadOf]);
  const sizes = distinct(runs, framesOf);
  const wide = sizes[sizes.length - 1] >= 16 * sizes[0];
  const x: Axis = byProcesses
    ? { title: "Processes", scale: "linear" }
    : { title: "Frames", scale: wide ? "log" : "linear", unit: "binary" };
  const plot = (name: string, share: (run: SystemRun) => number): Plot => ({
    x,
    y: { title: `${name} utilisation`, scale: "linear", unit: "share", range: [0, 1] },
    lines: linesOf(runs, labelOf, along, share),
  });
  return {
    suffix: "utilisation",
    title,
    caption: "The share of the time that the CPU and the paging device are busy, until the last process ends.",
    plots: [plot("CPU", cpuUtilisation), plot("Device", deviceUtilisation)],
  };
}

export function presentRuns(runs: readonly SystemRun[], context: Context): Output {
  const { name } = context;
  const sampled = runs.filter((run) => run.timeline.frames.length > 0);
  const isSweep = varies(runs, framesOf) || varies(runs, countOfProcesses);
  const sheets = [
    sheetOf(name, processRows(runs)),
    sheetOf(`${name}-runs`, runRows(runs)),
    sheetOf(`${name}-frames`, timelineRows(sampled)),
  ];
  const present = (): Presentation => ({
    summary: summariseRuns(runs),
    charts: [...(isSweep ? [utilisationChart(runs)] : []), framesChart(sampled)],
  });
  // A control that needs no policy is named as the policy that it is.
  return outputOf(context, sheets, present, [...new Set(runs.map((run) => run.policy ?? run.allocation))]);
}
