import { readFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { countOf } from "@faultcurve/core";
import type { Curve } from "@faultcurve/engine";
import { findingsOf } from "../anomalies/listing.ts";
import { anomaliesCsv } from "../anomalies/rows.ts";
import { escapeMarkup } from "../markup.ts";
import { type Panel, panelsOf } from "../panels.ts";
import type { Provenance } from "../results.ts";
import { csvNames } from "../rows.ts";
import { seriesOf } from "../series.ts";
import type { Table } from "../tables/tables.ts";
import { type Attachment, curveToJson, type Payload } from "./payload.ts";
import { STYLE } from "./style.ts";

/** The browser itself then refuses any request, so the file is the same offline. */
const CONTENT_POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; font-src data:";
/** Pixels on the screen for an inch of paper. */
const SCREEN_INCH = 130;

export interface ShownFigure {
  name: string;
  caption: string;
  svg: string;
  pdf: Uint8Array | undefined;
}

export interface ReportContent extends Provenance {
  curves: readonly Curve[];
  figures: readonly ShownFigure[];
  tables: readonly Table[];
}

const tag = (name: string, text: string): string => `<${name}>${escapeMarkup(text)}</${name}>`;
const block = (text: string): string => `<pre>${text.split("\n").map(escapeMarkup).join("\n")}</pre>`;
const pack = (json: string): string => gzipSync(json).toString("base64");
const section = (title: string, parts: readonly string[]): string =>
  parts.length > 0 ? `${tag("h2", title)}\n${parts.join("\n")}` : "";

function saveButton(file: string, label = file): string {
  return `<button type="button" data-save="${escapeMarkup(file)}">${escapeMarkup(label)}</button>`;
}

/** The build puts it beside every chunk. Tests run this file from the source, and take it from the last build. */
function pageScript(): Promise<string> {
  const folder = import.meta.url.endsWith(".ts") ? "../../../../dist" : ".";
  return readFile(new URL(`${folder}/report-page.js`, import.meta.url), "utf8");
}

const EXPLORER = `<section id="explorer" hidden>
<div class="row">
<select id="panel" aria-label="Trace"></select>
<select id="measure" aria-label="Vertical axis"></select>
<select id="unit" aria-label="Horizontal axis"><option value="frames">by frames<option value="bytes">by bytes</select>
<label><input type="checkbox" id="log-x">log x</label>
<label><input type="checkbox" id="log-y">log y</label>
<span><button type="button" id="zoom-in" aria-label="Zoom in">+</button>
<button type="button" id="zoom-out" aria-label="Zoom out">−</button>
<button type="button" id="reset">Show all</button></span>
</div>
<div class="row" id="policies"></div>
<div id="stage"><div id="chart" tabindex="0" role="img" aria-label="The curves. Arrow keys step through the sizes."></div>
<div id="readout" aria-live="polite"></div></div>
<p class="hint">Point, tap or use the arrow keys for exact counts. Drag to zoom. Click a tick above the plot, or a row below, to go to an anomaly.</p>
<div class="row">Download ${saveButton("curves.csv")} ${saveButton("anomalies.csv")} ${saveButton("chart view.svg", "this view as SVG")}</div>
<div id="steps"></div>
</section>`;

function findingsHtml({ title, curves }: Panel): string {
  const entries = seriesOf(curves).map(
    (series) =>
      tag("dt", series[0].policy) +
      findingsOf(series)
        .map((line) => tag("dd", line))
        .join(""),
  );
  return `${tag("h3", title)}<dl>${entries.join("\n")}</dl>`;
}

function figureHtml({ name, caption, svg, pdf }: ShownFigure): string {
  const width = Math.round(SCREEN_INCH * Number(/width="([\d.]+)in"/.exec(svg)?.[1]));
  const buttons = ["svg", "png", ...(pdf ? ["pdf"] : [])].map((format) =>
    saveButton(`${name}.${format}`, format.toUpperCase()),
  );
  const image = `<img data-file="${escapeMarkup(name)}.svg" alt="${escapeMarkup(name)}">`;
  return `<figure style="width:${width}px">${image}<figcaption>${escapeMarkup(caption)}<div class="row">${buttons.join("")}</div></figcaption></figure>`;
}

function tableHtml({ title, groups, rows, notes }: Table): string {
  const spans = groups.map((group) => `<th colspan="${group.columns.length}">${escapeMarkup(group.title)}</th>`);
  const row = (name: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => tag(name, cell)).join("")}</tr>`;
  const head = `<tr><td></td>${spans.join("")}</tr>${row("th", ["Policy", ...groups.flatMap((group) => group.columns)])}`;
  const table = `<table><thead>${head}</thead><tbody>${rows.map((cells) => row("td", cells)).join("\n")}</tbody></table>`;
  return `${tag("h3", title)}<div class="scroll">${table}</div><p class="hint">${escapeMarkup(notes.join(" "))}</p>`;
}

function provenanceHtml({ curves, traces = [], command, settings = {} }: ReportContent): string[] {
  const names = [...new Set([...traces.map(({ name }) => name), ...curves.map(({ trace }) => trace)])];
  const entries = names.map((name) => {
    const { name: _, sha256, ...made } = traces.find((trace) => trace.name === name) ?? {};
    const references = curves.find(({ trace }) => trace === name)?.references;
    const source = Object.keys(made).length > 0 ? JSON.stringify(made) : "No hash was recorded";
    const facts = [
      ...(references ? [`${countOf(references, "reference")} counted`] : []),
      sha256 ? `SHA-256 ${sha256}` : source,
    ];
    return tag("dt", name) + facts.map((fact) => tag("dd", fact)).join("");
  });
  const settingLines = Object.entries(settings).flatMap(([key, value]) => {
    const json = JSON.stringify(value) ?? "{}";
    return json === "{}" ? [] : `${key}: ${json}`;
  });
  return [
    `<dl>${entries.join("\n")}</dl>`,
    command ? tag("h3", "Command") + block(command) : "",
    settingLines.length > 0 ? tag("h3", "Settings") + block(settingLines.join("\n")) : "",
  ];
}

function payloadOf({ curves, figures }: ReportContent): Payload {
  const files = figures.flatMap(({ name, svg, pdf }): Attachment[] => [
    { name: `${name}.svg`, content: svg },
    ...(pdf ? [{ name: `${name}.pdf`, content: Buffer.from(pdf).toString("base64"), binary: true }] : []),
  ]);
  return {
    curves: curves.map((curve) => pack(curveToJson({ ...curve, csvNames: csvNames(curve) }))),
    files: pack(JSON.stringify([{ name: "anomalies.csv", content: anomaliesCsv(curves) }, ...files])),
  };
}

/** One page with every count, the figures and its own script. */
export async function reportHtml(content: ReportContent): Promise<string> {
  const { curves, figures, tables } = content;
  const names = [...new Set([...curves.map(({ trace }) => trace), ...(content.traces ?? []).map(({ name }) => name)])];
  const title =
    content.title ??
    `Page faults of ${names.length === 0 || names.length > 3 ? countOf(names.length, "trace") : names.join(", ")}`;
  const parts = [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">`,
    '<link rel="icon" href="data:,">',
    tag("title", title),
    `<style>${STYLE}</style>`,
    tag("h1", title),
    "<noscript><p>The chart and the figures need JavaScript.</p></noscript>",
    curves.length > 0 ? EXPLORER : "",
    section("Belady's anomaly", panelsOf(curves).map(findingsHtml)),
    section("Figures", figures.length > 0 ? [`<div id="figures">${figures.map(figureHtml).join("\n")}</div>`] : []),
    section("Tables", tables.map(tableHtml)),
    section("Where this came from", provenanceHtml(content)),
    `<script type="application/json" id="payload">${JSON.stringify(payloadOf(content))}</script>`,
    `<script type="module">${await pageScript()}</script>`,
  ];
  return `${parts.filter(Boolean).join("\n")}\n</html>\n`;
}
