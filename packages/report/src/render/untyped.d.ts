declare module "subset-font" {
  export default function subsetFont(
    font: Buffer,
    text: string,
    options: { noHinting?: boolean; keepFeatures?: string[] },
  ): Promise<Buffer>;
}

declare module "svg-to-pdfkit" {
  export default function drawSvg(
    document: PDFKit.PDFDocument,
    svg: string,
    x: number,
    y: number,
    options: { width: number; height: number; assumePt: boolean; fontCallback(): string },
  ): void;
}
