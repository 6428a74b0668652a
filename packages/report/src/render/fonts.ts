import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { printable } from "@faultcurve/core";
import { create, type Font } from "fontkit";

/** About as wide as Helvetica, so a spec opened where the font is missing still fits. */
export const FONT_FAMILY = "DejaVu Sans Condensed";
export const FONT_FAMILIES = `${FONT_FAMILY}, Helvetica, Arial, sans-serif`;
export const FONT_FILE = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf");
export const FONT_BYTES = readFileSync(FONT_FILE);

const font = create(FONT_BYTES) as Font;
const widths = new Map<string, number>();

export function textWidth(text: string, fontSize: number): number {
  const width = widths.get(text) ?? font.layout(text).advanceWidth / font.unitsPerEm;
  widths.set(text, width);
  return width * fontSize;
}

export function missingGlyphs(text: string): string[] {
  return [...new Set(text)].filter((letter) => !font.hasGlyphForCodePoint(letter.codePointAt(0) ?? 0));
}

/** Cuts from the middle, since names differ most at their ends. */
export function shorten(text: string, fontSize: number, room: number): string {
  const letters = [...printable(text)];
  let shown = letters.join("");
  for (let keep = Math.min(letters.length - 1, 400); keep > 1 && textWidth(shown, fontSize) > room; keep--) {
    shown = `${letters.slice(0, keep >> 1).join("")}…${letters.slice((keep >> 1) - keep).join("")}`;
  }
  return shown;
}

/** Breaks at line ends, and at spaces where a line would be too long. */
export function wrapText(text: string, fontSize: number, room: number): string[] {
  return text.split("\n").flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.split(" ").filter(Boolean)) {
      const joined = `${lines.at(-1)} ${printable(word)}`;
      if (lines.length > 0 && textWidth(joined, fontSize) <= room) lines[lines.length - 1] = joined;
      else lines.push(shorten(word, fontSize, room));
    }
    return lines;
  });
}
