import type { Curve } from "@faultcurve/engine";
import type { TopLevelSpec } from "vega-lite";
import { findAnomalies } from "../anomalies.ts";
import { type Panel, panelsOf } from "../panels.ts";
import { FONT_FAMILY } from "./fonts.ts";
import { visibleIndexes } from "./thin.ts";

const WIDTH = 440;
// The colours of Okabe and Ito, which colour-blind readers can tell apart; the dashes do the same in greyscale.
const COLOURS = ["#000000", "#0072B2", "#009E73", "#D55E00", "#CC79A7", "#E69F00", "#56B4E9"];
const DASHES = [
  [1, 0],
  [5, 2],
  [1.2, 1.6],
  [7, 2, 1.5, 2],
  [3, 3],
];

function points(curve: Curve): object[] {
  const { frames, faults, policy } = curve;
  const span = Math.log(frames[frames.length - 1] / frames[0]) || 1;
  const visible = visibleIndexes(faults, (at) => Math.log(frames[at] / frames[0]) / span);
  return visible.map((at) => ({ policy, frames: frames[at], faults: faults[at] }));
}

function panelSpecs({ title, curves }: Panel, policies: string[]): object[] {
  const domain = [
    Math.min(...curves.map((curve) => curve.frames[0])),
    Math.max(...curves.map((curve) => curve.frames.at(-1) ?? 1)),
  ];
  const x = {
    field: "frames",
    type: "quantitative",
    title: "Frames",
    scale: { type: "log", base: 2, domain, nice: false },
  };
  const hasZero = curves.some((curve) => curve.faults.includes(0));
  const y = {
    field: "faults",
    type: "quantitative",
    title: "Faults",
    scale: { type: hasZero ? "linear" : "log" },
    axis: { tickCount: 4 },
  };
  const policy = { field: "policy", type: "nominal", title: null };
  const color = { ...policy, scale: { domain: policies, range: COLOURS } };
  const strokeDash = { ...policy, scale: { domain: policies, range: DASHES } };
  const anomalies = curves.flatMap((curve) =>
    findAnomalies(curve).map(({ nextFrames }) => ({ policy: curve.policy, frames: nextFrames })),
  );
  const plot = {
    title,
    width: WIDTH,
    height: 250,
    data: { values: curves.flatMap(points) },
    mark: { type: "line", strokeWidth: 1.2, point: curves.some((curve) => curve.frames.length === 1) },
    encoding: { x, y, color, strokeDash },
  };
  const rug = {
    title: "Sizes with more faults than the size before",
    width: WIDTH,
    height: { step: 12 },
    data: { values: anomalies },
    mark: { type: "tick", thickness: 0.6, opacity: 1 },
    encoding: { x, y: { ...policy, sort: policies }, color: { ...color, legend: null } },
  };
  return anomalies.length > 0 ? [plot, rug] : [plot];
}

export function curvesSpec(curves: readonly Curve[]): TopLevelSpec {
  const policies = [...new Set(curves.map((curve) => curve.policy))];
  return {
    vconcat: panelsOf(curves).flatMap((panel) => panelSpecs(panel, policies)),
    resolve: { scale: { color: "independent", strokeDash: "independent" } },
    config: {
      font: FONT_FAMILY,
      title: { fontWeight: "normal", fontSize: 10 },
      axis: { titleFontWeight: "normal", titleFontSize: 10, labelFontSize: 9, gridColor: "#ececec" },
      legend: { orient: "right", symbolType: "stroke", symbolSize: 500 },
    },
  } as TopLevelSpec;
}
