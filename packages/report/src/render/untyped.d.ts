declare module "subset-font" {
  export default function subsetFont(
    font: Buffer,
    text: string,
    options: { targetFormat?: "sfnt"; noHinting?: boolean; keepFeatures?: readonly string[] },
  ): Promise<Buffer>;
}

declare module "svg-to-pdfkit" {
  export default function drawSvg(
    document: PDFKit.PDFDocument,
    svg: string,
    x: number,
    y: number,
    options: { width: number; height: number; assumePt: boolean; fontCallback(family: string): string },
  ): void;
}
