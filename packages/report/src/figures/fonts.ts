import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { create } from "fontkit";
import * as vega from "vega";

export const FONT_FAMILY = "DejaVu Sans";
export const FONT_FILE = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");

const font = create(readFileSync(FONT_FILE));

export function textWidth(text: string, fontSize: number): number {
  if (!("layout" in font)) throw new Error(`${FONT_FILE} is not a single font`);
  return (font.layout(text).advanceWidth * fontSize) / font.unitsPerEm;
}

interface TextMetrics {
  width(item: { fontSize?: number }, text: unknown): number;
}

/** Without a canvas Vega guesses the width of text, and lays out legends and labels by that guess. */
export function measureWithOurFont(): void {
  // Vega exports this object but does not declare it.
  const { textMetrics } = vega as typeof vega & { textMetrics: TextMetrics };
  textMetrics.width = (item, text) => textWidth(String(text ?? "").trim(), item.fontSize ?? 11);
}
