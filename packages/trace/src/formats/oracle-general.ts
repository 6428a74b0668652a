import { ByteReader } from "../binary/bytes.ts";
import { readRecords, startsWithRecords } from "../binary/records.ts";
import type { BinaryFormat } from "../format.ts";
import { READ } from "../trace.ts";

/** A record, little-endian: u32 time, u64 id, u32 size, and i64 place of the id's next request, from 1, or -1. */
export const ORACLE = { bytes: 24, id: 4, size: 12, next: 16 };

function pointsAhead(view: DataView, at: number, index: number): boolean {
  const next = view.getBigInt64(at + ORACLE.next, true);
  return next === -1n || next === 2n ** 63n - 1n || (next > index && next < 2n ** 40n);
}

/** libCacheSim's oracleGeneral. Each request is one reference to its id, whatever its size. */
export const oracleGeneral: BinaryFormat = {
  kind: "binary",
  name: "oracleGeneral",
  recognises: (head) => startsWithRecords(head, ORACLE.bytes, pointsAhead),
  async read(chunks, builder) {
    await readRecords(new ByteReader(chunks), ORACLE.bytes, builder, (view, at) => {
      if (view.getUint32(at + ORACLE.size, true) === 0) {
        builder.notes.add("requests of size 0 are counted; libCacheSim leaves them out");
      }
      builder.page(view.getInt32(at + ORACLE.id + 4, true), view.getInt32(at + ORACLE.id, true), READ);
      return undefined;
    });
    return builder.finish();
  },
};
