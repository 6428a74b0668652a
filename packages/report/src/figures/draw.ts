import type { Curve } from "@faultcurve/engine";
import { Resvg } from "@resvg/resvg-js";
import { parse, View } from "vega";
import { compile } from "vega-lite";
import { curvesSpec } from "./curves.ts";
import { FONT_FAMILY, FONT_FILE, measureWithOurFont } from "./fonts.ts";

export async function drawCurves(curves: readonly Curve[]): Promise<{ svg: string; png: Uint8Array }> {
  measureWithOurFont();
  const svg = await new View(parse(compile(curvesSpec(curves)).spec), { renderer: "none" }).toSVG();
  const font = { loadSystemFonts: false, fontFiles: [FONT_FILE], defaultFontFamily: FONT_FAMILY };
  return { svg, png: new Resvg(svg, { font, fitTo: { mode: "zoom", value: 3 } }).render().asPng() };
}
