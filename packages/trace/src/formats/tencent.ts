import { columnsOf, lineOf, NUMBER, TIME, textLayout } from "../layout/text-layout.ts";
import { type Sample, shareOf } from "../text/sample.ts";

const pattern = lineOf(TIME, NUMBER, NUMBER, "[01]", NUMBER);
/** The traces are of October 2018, in seconds since 1970. */
const isOf2018 = (time: number): boolean => time > 1.53e9 && time < 1.55e9;

const suggests = (sample: Sample): boolean =>
  shareOf(columnsOf(sample, pattern)[2] ?? [], (count) => count <= 2 ** 16) > 0.95 &&
  columnsOf(sample, pattern)[1].some((sector) => sector > 999);

/**
 * Tencent's cloud block storage, `1538323200,12910952,128,0,1063`: time, sector, sectors, 1 for a write, volume.
 * Its header, where it has one, says `Offset` and `Size`, which any other table means in bytes.
 */
export const tencent = textLayout({
  name: "tencent",
  about: "Tencent CBS: time, sector, sectors, 1 for a write, and volume",
  pattern,
  fields: "text id blocks operation process",
  operations: { read: "0", write: "1" },
  blockSize: 512,
  suggests,
  confirms: (sample) => suggests(sample) && columnsOf(sample, pattern)[0].every(isOf2018),
});
