import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import drawSvg from "svg-to-pdfkit";
import { FONT_FILE } from "./fonts.ts";

/** One page of vectors, with a TrueType subset of our font. The date is fixed, so equal figures are equal files. */
export function pdfOf(svg: string, width: number, height: number, subject: string): Promise<Uint8Array> {
  const info = { Creator: "faultcurve", Subject: subject, CreationDate: new Date(0) };
  const document = new PDFDocument({ size: [width, height], margin: 0, font: FONT_FILE, pdfVersion: "1.4", info });
  drawSvg(document, svg, 0, 0, { width, height, assumePt: true, fontCallback: () => FONT_FILE });
  document.end();
  return buffer(document);
}
