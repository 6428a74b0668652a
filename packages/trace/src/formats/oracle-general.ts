import { shareOfRecords } from "../binary/records.ts";
import { recordFormat } from "../layout/record-layout.ts";

/** A record, little-endian: u32 time, u64 id, u32 size, and i64 place of the id's next request, from 1, or -1. */
export const ORACLE = { bytes: 24, id: 4, size: 12, next: 16 };

/** No next request, in two spellings; and -2, with which traceFilter says that it did not look. */
const NO_PLACE = [-1n, 2n ** 63n - 1n, -2n];
const nextOf = (view: DataView, at: number): bigint => view.getBigInt64(at + ORACLE.next, true);

function pointsAhead(view: DataView, at: number, index: number): boolean {
  const next = nextOf(view, at);
  return NO_PLACE.includes(next) || (next > index && next < 2n ** 40n);
}

function isTimedAndSized(view: DataView, at: number): boolean {
  const inOrder = at === 0 || view.getUint32(at, true) >= view.getUint32(at - ORACLE.bytes, true);
  return inOrder && view.getUint32(at + ORACLE.size, true) > 0;
}

/** Any large numbers point ahead, so it takes a record with no next request too, or times and sizes. */
function recognises(head: Buffer): boolean {
  const share = (test: typeof pointsAhead): number => shareOfRecords(head, ORACLE.bytes, test);
  if (share(pointsAhead) < 1) return false;
  return share((view, at) => NO_PLACE.includes(nextOf(view, at))) > 0 || share(isTimedAndSized) > 0.95;
}

/** libCacheSim's oracleGeneral. Each request is one reference to its id, whatever its size. */
export const oracleGeneral = recordFormat({ name: "oracleGeneral", recognises }, () => ({
  bytes: ORACLE.bytes,
  id: [ORACLE.id, 8],
  size: [ORACLE.size, 4],
  unit: "page",
}));
