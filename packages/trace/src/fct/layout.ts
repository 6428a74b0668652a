// docs/making-traces.md gives the layout. A change to it needs a new version, and a small file of it in the tests.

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
