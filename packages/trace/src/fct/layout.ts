// An .fct file is the magic bytes, a u32 version, and frames. All numbers are little-endian.
//
// A frame is a u32 length, a u32 checksum, and that many bytes of Brotli. The checksum is the CRC-32 of the bytes of
// this frame and all earlier ones, so frames cannot be dropped or swapped. They hold, in order:
// 1. the Header, as JSON;
// 2. for each block of pages: their u64 numbers, each less the one before it in the block, then their u32 spaces;
//    and if the pages have names, a frame of those as a JSON array;
// 3. for each block of references: id × 4 + flags, as u16 if that holds every page, else as u32.

export const MAGIC = [0x89, 0x46, 0x43, 0x54, 0x0d, 0x0a, 0x1a, 0x0a];
export const VERSION = 1;
export const PAGES_PER_BLOCK = 2 ** 16;
export const REFERENCES_PER_BLOCK = 2 ** 20;
/** Before or after compression. */
export const MAX_FRAME_BYTES = 2 ** 28;
export const FLAG_BITS = 2;

export interface Header {
  references: number;
  pages: number;
  labelled: boolean;
  pageSize?: number;
  spaceNames?: readonly string[];
  sample?: { rate: number; references: number };
  split?: boolean;
}

export function symbolArrayFor(pages: number): Uint16ArrayConstructor | Uint32ArrayConstructor {
  return pages <= 2 ** (16 - FLAG_BITS) ? Uint16Array : Uint32Array;
}
