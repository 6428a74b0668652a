import { DEFAULT_PAGE_SIZE, InputError, isPowerOfTwo } from "@faultcurve/core";
import type { Trace } from "@faultcurve/trace";

/** x86-64 with four and five levels, then anything. */
const USUAL_ADDRESS_BITS = [48, 57, 64];

export interface TableShape {
  /** Default: the least of 48, 57 and 64 that holds the trace's addresses. */
  addressBits?: number;
  /** The bits of an address that each level translates. The top level takes what is left over. */
  levelBits: number;
  entryBytes: number;
  invertedEntryBytes: number;
}

export interface MultiLevelTable {
  levels: number;
  bytes: number;
}

type Pages = Pick<Trace, "pageNumbers" | "spaces" | "pageSize">;

/** An address fits if the bits above are zero, or copies of its top bit as in the kernel's half of x86-64. */
function fits(address: bigint, bits: number): boolean {
  return BigInt.asUintN(bits, address) === address || BigInt.asUintN(64, BigInt.asIntN(bits, address)) === address;
}

function addressBitsOf(trace: Pages, pageBits: number, given: number | undefined): number {
  const misfit = (bits: number): bigint | undefined =>
    trace.pageNumbers.find((number) => !fits(number << BigInt(pageBits), bits));
  // Page numbers fill 64 bits before any offset is added to them.
  if (given === undefined) return USUAL_ADDRESS_BITS.find((bits) => misfit(bits) === undefined) ?? 64 + pageBits;
  const outside = misfit(given);
  if (outside === undefined) return given;
  const address = `0x${(outside << BigInt(pageBits)).toString(16)}`;
  throw new InputError(`the page at ${address} does not fit in addresses of ${given} bits`);
}

/** The tables that map every page of the trace. Each address space has its own, and none is ever freed. */
export function multiLevelTable(trace: Pages, shape: TableShape): MultiLevelTable {
  const { pageSize = DEFAULT_PAGE_SIZE } = trace;
  if (!isPowerOfTwo(pageSize))
    throw new InputError(`page tables need a page size that is a power of two, not ${pageSize}`);
  const pageBits = Math.round(Math.log2(pageSize));
  const numberBits = Math.max(1, addressBitsOf(trace, pageBits, shape.addressBits) - pageBits);
  const levels = Math.ceil(numberBits / shape.levelBits);
  // With its space above its number, a page's tables are its prefixes, and sorting brings equal ones together.
  const keys = Array.from(
    trace.pageNumbers,
    (number, page) => (BigInt(trace.spaces[page]) << BigInt(numberBits)) | BigInt.asUintN(numberBits, number),
  ).sort((a, b) => Number(a - b));
  let entries = 0;
  for (let below = 0; below < numberBits; below += shape.levelBits) {
    const bits = Math.min(shape.levelBits, numberBits - below);
    const shift = BigInt(below + bits);
    const tables = keys.filter((key, at) => at === 0 || key >> shift !== keys[at - 1] >> shift).length;
    entries += tables * 2 ** bits;
  }
  return { levels, bytes: entries * shape.entryBytes };
}

export function invertedTableBytes(frames: number, shape: TableShape): number {
  return frames * shape.invertedEntryBytes;
}

/** The page size p at which a flat table and half a wasted page, s·e/p + p/2, take least. */
export function textbookPageSize(processBytes: number, entryBytes: number): number {
  return Math.sqrt(2 * processBytes * entryBytes);
}
