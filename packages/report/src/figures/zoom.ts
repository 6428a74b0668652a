import { parseFrames } from "@faultcurve/engine";
import { UsageError } from "@faultcurve/trace";
import { anomaliesOf, worstAnomaly } from "../anomalies.ts";
import type { FigureOptions } from "../options/fields.ts";
import { type Panel, panelsOf } from "../panels.ts";
import { labelFor } from "../render/figure.ts";
import type { Plot } from "../render/lines.ts";
import { seriesOf } from "../series.ts";
import { describeAnomaly } from "../wording.ts";
import { curvesPlot, lineOf } from "./curves.ts";
import { type CurveKind, titled } from "./kind.ts";

/** The most sizes shown on each side of the step. */
const MOST_REACH = 8;

function zoomPlot(panel: Panel, options: FigureOptions): Plot[] {
  const chosen =
    options.frames === undefined ? undefined : parseFrames(options.frames)(panel.curves[0].frames.at(-1) ?? 1);
  const candidates = seriesOf(panel.curves).flatMap((series) =>
    anomaliesOf(series).map((rise) => ({ ...rise, series })),
  );
  const worst = worstAnomaly(candidates.filter(({ frames }) => chosen?.includes(frames) ?? true));
  if (!worst) return [];
  const { series, at } = worst;
  const { x, y } = lineOf(series, options);
  // Curves fall steeply in small memories, so a wide view would flatten the step.
  const reach = Math.min(MOST_REACH, Math.max(2, Math.round(at / 4)));
  const [first, last] = [Math.max(0, at - 1 - reach), Math.min(x.length - 1, at + reach)];
  const shown = Array.from({ length: last - first + 1 }, (_, offset) => y[first + offset]);
  const [least, most] = [Math.min(...shown), Math.max(...shown)];
  const margin = 0.15 * (most - least) || 1;
  const plot = curvesPlot(panel, options);
  const [low, high] = [Math.max(0, least - margin), most + margin];
  const lines = plot.lines
    .filter((line) =>
      Array.from(line.x).some(
        (size, i) => size >= x[first] && size <= x[last] && line.y[i] >= low && line.y[i] <= high,
      ),
    )
    .map((line) => ({ ...line, ringed: line.key === series[0].policy && !chosen ? at : undefined }));
  return [
    {
      title: `${panel.title}\n${labelFor(series[0].policy, options)}: ${describeAnomaly(worst)}`,
      x: { ...plot.x, scale: "linear", range: [x[first], x[last]] },
      y: { ...plot.y, scale: "linear", range: [low, high] },
      lines,
    },
  ];
}

export const zoom: CurveKind = (curves, options) => {
  const plots = panelsOf(curves, options).flatMap((panel) => zoomPlot(panel, options));
  if (plots.length === 0) {
    throw new UsageError(`there is no anomaly to zoom in on${options.frames ? ` at ${options.frames} frames` : ""}`);
  }
  const step = options.frames ? "an anomaly" : "the anomaly that adds the most faults";
  return { ...titled(plots), caption: `The sizes around ${step}. The vertical axis need not start at 0.` };
};
