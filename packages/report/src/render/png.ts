import { crc32 } from "node:zlib";

/** The signature and the IHDR chunk, which must come first. */
const HEADER_BYTES = 33;
const INCHES_A_METRE = 1 / 0.0254;

/** Adds a pHYs chunk, by which LaTeX and word processors place the image at its true size. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write("pHYs", 4);
  for (const offset of [8, 12]) chunk.writeUInt32BE(Math.round(dpi * INCHES_A_METRE), offset);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)]);
}
