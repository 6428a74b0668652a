import subsetFont from "subset-font";
import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { escapeMarkup } from "../markup.ts";
import type { Layout } from "./figure.ts";
import { FONT_BYTES, FONT_FAMILIES, FONT_FAMILY, FONT_FILE, missingGlyphs, textWidth } from "./fonts.ts";
import type { FigureFormat } from "./look.ts";

const PNG_DPI = 300;
const MOST_PIXELS = 4e7;

// Vega exports these but does not declare them.
const { textMetrics, resetSVGDefIds } = vega as typeof vega & {
  textMetrics: { width(item: { fontSize?: number }, text: unknown): number };
  resetSVGDefIds(): void;
};

/** A drawn figure, before it takes a format. Lengths are in points. */
interface Drawing {
  body: string;
  width: number;
  height: number;
  inches: number;
  caption: string;
}

/** What Vega repeats on every text and group. The font is named once, at the root. */
const REPEATED = / font-family="[^"]*"| pointer-events="none"| opacity="1"| aria-hidden="true"/g;
const EMPTY = /<path class="(background" d="M0,0h0v0h0Z"|foreground" d="" display="none")\/>/g;

/** Joins rectangles of one colour into one path, which is smaller and shows no seams. */
function joinBoxes(svg: string): string {
  return svg.replace(/<path d="M[^"]*Z" fill="(#\w+)"\/>(?:<path d="M[^"]*Z" fill="\1"\/>)+/g, (run, colour) =>
    run.replaceAll(`" fill="${colour}"/><path d="`, ""),
  );
}

async function draw({ spec, inches, width }: Layout, caption: string): Promise<Drawing> {
  // Without a canvas Vega guesses the width of text.
  textMetrics.width = (item, text) => textWidth(String(text ?? "").trim(), item.fontSize ?? 11);
  resetSVGDefIds();
  const view = new vega.View(vega.parse(compile(spec as TopLevelSpec).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  const [opening, drawnWidth, drawnHeight] = /^<svg[^>]* viewBox="0 0 (\S+) (\S+)">/.exec(svg) ?? [""];
  const short = (_: string, name: string, value: string): string =>
    ` ${name}="${value.replace(/\d+\.\d{3,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(2))))}"`;
  const body = svg
    .slice(opening.length, -"</svg>".length)
    .replace(/<[^>]+>/g, (tag) => tag.replace(REPEATED, "").replace(/ (d|transform|x2|y2)="([^"]*)"/g, short));
  const size = { width: Number(drawnWidth), height: Number(drawnHeight) };
  return { body: joinBoxes(body.replace(EMPTY, "")), ...size, inches: (inches * size.width) / width, caption };
}

function textIn({ body }: Drawing): string {
  const entities: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">" };
  return body.replace(/<[^>]*>/g, "").replace(/&\w+;/g, (entity) => entities[entity] ?? entity);
}

function svgOf({ body, width, height, inches, caption }: Drawing, style = ""): string {
  const size = `width="${Number(inches.toFixed(4))}in" height="${Number(((inches * height) / width).toFixed(4))}in"`;
  const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILIES}" role="img">`;
  return `${opening}<desc>${escapeMarkup(caption)}</desc>${style}${body}</svg>\n`;
}

async function toSvg(drawing: Drawing): Promise<string> {
  const subset = await subsetFont(FONT_BYTES, textIn(drawing), { noHinting: true, keepFeatures: ["kern", "liga"] });
  const source = `url(data:font/ttf;base64,${subset.toString("base64")})`;
  const face = `@font-face{font-family:"${FONT_FAMILY}";src:${source}}`;
  return svgOf(drawing, `<style>${face}text{text-rendering:geometricPrecision}</style>`);
}

async function toPng(drawing: Drawing): Promise<Uint8Array> {
  const [{ renderAsync }, { withResolution }] = await Promise.all([import("@resvg/resvg-js"), import("./png.ts")]);
  const { inches, width, height } = drawing;
  const pixels = Math.round(Math.min(inches * PNG_DPI, Math.sqrt((MOST_PIXELS * width) / height)));
  // The font's file gives its family without the width.
  const font = { loadSystemFonts: false, fontFiles: [FONT_FILE], sansSerifFamily: "DejaVu Sans" };
  // On another thread, so that the other formats are made meanwhile.
  const image = await renderAsync(svgOf(drawing), {
    font,
    dpi: 96,
    background: "white",
    fitTo: { mode: "width", value: pixels },
  });
  return withResolution(image.asPng(), pixels / inches);
}

async function toPdf(drawing: Drawing): Promise<Uint8Array> {
  const { pdfOf } = await import("./pdf.ts");
  const { inches, width, height, caption } = drawing;
  return pdfOf(
    svgOf(drawing).replace(/ width="\S+" height="\S+"/, ""),
    72 * inches,
    (72 * inches * height) / width,
    caption,
  );
}

/** Indented, but with each row of data and each short list on one line. */
function specText(value: unknown, indent = ""): string {
  const flat = JSON.stringify(value);
  if (typeof value !== "object" || value === null || flat.length <= 110) return flat;
  const inner = `${indent} `;
  if (Array.isArray(value)) {
    if (value.every((item) => typeof item !== "object")) return flat;
    return `[\n${value.map((item) => inner + specText(item, inner)).join(",\n")}\n${indent}]`;
  }
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{\n${members.map(([key, member]) => `${inner}${JSON.stringify(key)}: ${specText(member, inner)}`).join(",\n")}\n${indent}}`;
}

export interface Rendering {
  as(format: FigureFormat): Promise<string | Uint8Array>;
  /** What the user should know of the result. */
  notes: string[];
}

export async function render(layout: Layout, caption: string): Promise<Rendering> {
  const drawing = await draw(layout, caption);
  const writers = { svg: toSvg, png: toPng, pdf: toPdf, "vl.json": async () => `${specText(layout.spec)}\n` };
  const missing = missingGlyphs(textIn(drawing));
  const notes =
    missing.length === 0 ? [] : [`the font has no ${missing.slice(0, 8).join(" ")}; give other labels or a title`];
  const made: Partial<Record<FigureFormat, Promise<string | Uint8Array>>> = {};
  return { as: (format) => (made[format] ??= writers[format](drawing)), notes };
}

/** Loads and compiles what these formats need. Every figure is also an SVG in the report. */
export async function warmUp(formats: readonly FigureFormat[]): Promise<void> {
  await Promise.all([
    subsetFont(FONT_BYTES, "0", {}),
    formats.includes("png") && import("@resvg/resvg-js"),
    formats.includes("pdf") && import("./pdf.ts"),
  ]);
}
