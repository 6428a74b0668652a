import { formatCount, InputError } from "@faultcurve/core";
import type { TraceBuilder } from "../builder.ts";
import { type ByteReader, viewOf } from "./bytes.ts";

const BATCH_BYTES = 2 ** 18;
const RECORDS_JUDGED = 500;

/** Reads the record at a place in the view, and returns the cause if it is bad. */
export type RecordParser = (view: DataView, at: number) => string | undefined;

/** Reads records of one size up to the end, or to the limit. Returns how many. */
export async function readRecords(
  input: ByteReader,
  size: number,
  builder: TraceBuilder,
  parse: RecordParser,
): Promise<number> {
  const batchBytes = size * Math.ceil(BATCH_BYTES / size);
  const { selection } = builder;
  let count = 0;
  for (let batch = await input.take(batchBytes); batch.length > 0; batch = await input.take(batchBytes)) {
    const view = viewOf(batch);
    for (let at = 0; at < batch.length; at += size) {
      count++;
      const left = batch.length - at;
      const cause = left < size ? `is cut short, at ${left} of ${size} bytes` : parse(view, at);
      if (cause !== undefined) throw new InputError(`record ${formatCount(count)} ${cause}`);
      if (selection.full) return count;
    }
  }
  return count;
}

/** For a format with no magic number: whether there are whole records, and the first few all pass. */
export function startsWithRecords(
  head: Buffer,
  size: number,
  plausible: (view: DataView, at: number, index: number) => boolean,
): boolean {
  const view = viewOf(head);
  const count = Math.min(RECORDS_JUDGED, Math.floor(head.length / size));
  for (let index = 0; index < count; index++) if (!plausible(view, index * size, index)) return false;
  return count > 0;
}
