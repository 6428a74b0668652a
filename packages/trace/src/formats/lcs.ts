import { countOf, formatCount, InputError } from "@faultcurve/core";
import { ByteReader } from "../binary/bytes.ts";
import { readRecords } from "../binary/records.ts";
import type { BinaryFormat } from "../format.ts";
import { READ, WRITE } from "../trace.ts";

const MAGIC = 0x123456789abcdef0n;
const SHORT_HEADER = 1024;
const LONG_HEADER = 8192;
/** By version, from 1. */
const RECORD_BYTES = [24, 28, 36, 40, 44, 52, 68, 100];
const FIELD_BYTES: Record<string, number> = { c: 1, b: 1, h: 2, i: 4, l: 4, f: 4, q: 8, d: 8 };
/** libCacheSim's `req_op_e`: set to decrement, but for delete; then write and update. */
const WRITING_OPERATIONS = new Set([3, 4, 5, 6, 7, 8, 10, 11, 13, 14]);

interface Layout {
  bytes: number;
  requests: number;
  idAt: number;
  idBytes: number;
  operationAt: number | undefined;
}

const hasMagicAt = (bytes: Buffer, at: number): boolean =>
  bytes.length >= at + 8 && bytes.readBigUInt64LE(at) === MAGIC;
const badHeader = (): InputError => new InputError("the lcs header is cut short or damaged");

/** The header of 2024 and before spells out its record, in the notation of Python's struct module. */
function describedLayout(header: Buffer): Layout {
  const [order, ...fields] = header.toString("latin1", 8, 248).split("\0")[0].toLowerCase();
  const sizes = fields.map((field) => FIELD_BYTES[field] ?? Number.NaN);
  const startOf = (field: number): number => sizes.slice(0, field - 1).reduce((sum, size) => sum + size, 0);
  const [idField, operationField] = [header[248], header[253]];
  const bytes = startOf(sizes.length + 1);
  const idBytes = sizes[idField - 1];
  const agrees = order === "<" && bytes === header.readUInt32LE(1004) && operationField <= sizes.length;
  if (!agrees || (idBytes !== 4 && idBytes !== 8)) throw badHeader();
  const operationAt = operationField > 0 ? startOf(operationField) : undefined;
  return { bytes, requests: Number(header.readBigInt64LE(488)), idAt: startOf(idField), idBytes, operationAt };
}

function versionedLayout(header: Buffer): Layout {
  if (!hasMagicAt(header, LONG_HEADER - 8)) throw badHeader();
  const version = Number(header.readBigUInt64LE(8));
  const bytes = RECORD_BYTES[version - 1];
  if (bytes === undefined) throw new InputError(`lcs version ${version} is not known; versions 1 to 8 are`);
  const operationAt = version === 1 ? undefined : version === 2 ? 16 : 20;
  return { bytes, requests: Number(header.readBigInt64LE(24)), idAt: 4, idBytes: 8, operationAt };
}

/** libCacheSim's own format, in both of its headers. Each request is one reference to its id. */
export const lcs: BinaryFormat = {
  kind: "binary",
  name: "lcs",
  recognises: (head) => hasMagicAt(head, 0),
  async read(chunks, builder) {
    const input = new ByteReader(chunks);
    const start = await input.take(SHORT_HEADER);
    if (!hasMagicAt(start, 0)) throw badHeader();
    const { bytes, requests, idAt, idBytes, operationAt } = hasMagicAt(start, SHORT_HEADER - 8)
      ? describedLayout(start)
      : versionedLayout(Buffer.concat([start, await input.take(LONG_HEADER - SHORT_HEADER)]));
    const count = await readRecords(input, bytes, builder, (view, at) => {
      const writes = operationAt !== undefined && WRITING_OPERATIONS.has(view.getUint8(at + operationAt));
      const high = idBytes === 8 ? view.getInt32(at + idAt + 4, true) : 0;
      builder.page(high, view.getInt32(at + idAt, true), writes ? WRITE : READ);
      return undefined;
    });
    if (count < requests && !builder.selection.full) {
      throw new InputError(`is cut short: it has ${countOf(count, "request")} of ${formatCount(requests)}`);
    }
    return builder.finish();
  },
};
