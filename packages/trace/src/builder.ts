import { Collector } from "./collector.ts";
import { InputError } from "./errors.ts";
import type { ReadOptions } from "./options.ts";
import type { Trace } from "./trace.ts";
import { parsePageSize } from "./units.ts";

export const DEFAULT_PAGE_SIZE = 4096;

/** Where a format sends what it reads. A 64-bit number travels as two signed 32-bit halves. */
export class TraceBuilder {
  readonly notes: string[] = [];
  private readonly collector = new Collector();
  private readonly pageSize: number;
  private readonly pageBits: number;
  private hasAddresses = false;

  constructor(options: ReadOptions) {
    this.pageSize = parsePageSize(options.pageSize ?? DEFAULT_PAGE_SIZE);
    this.pageBits = Math.round(Math.log2(this.pageSize));
  }

  /** A memory access: one reference, to the page of its first byte. */
  access(high: number, low: number, flags: number): void {
    this.hasAddresses = true;
    const bits = this.pageBits;
    // Shift counts wrap at 32, so the bits that cross between the halves move in two steps.
    if (bits < 32) this.page((high >>> bits) | 0, (low >>> bits) | ((high << 1) << (31 - bits)), flags);
    else this.page(0, (high >>> (bits - 32)) | 0, flags);
  }

  page(high: number, low: number, flags: number): void {
    this.collector.add(this.collector.table.idOf(0, high, low), flags);
  }

  finish(name: string, format: string): Trace {
    if (this.collector.length === 0) throw new InputError("holds no references");
    const pageSize = this.hasAddresses ? this.pageSize : undefined;
    return { name, format, pageSize, labels: undefined, notes: this.notes, ...this.collector.finish() };
  }
}
