import { viewOf } from "../binary/bytes.ts";
import { ORACLE } from "../formats/oracle-general.ts";
import { requireMemory } from "../limits.ts";
import { type Trace, WRITE } from "../trace.ts";
import { plainNumbers, REFERENCES_PER_CHUNK, type Writer } from "./writer.ts";

/** For each reference, the place of its page's next one, counted from 1; or -1. */
function nextPlaces({ ids, pages }: Trace): Int32Array {
  requireMemory(4 * ids.length, "oracleGeneral", "use --limit");
  const next = new Int32Array(ids.length);
  const upcoming = new Int32Array(pages).fill(-1);
  for (let at = ids.length - 1; at >= 0; at--) {
    next[at] = upcoming[ids[at]];
    upcoming[ids[at]] = at + 1;
  }
  return next;
}

/** Times are 0. Sizes are 1, so that a peer's cache size counts frames. */
function* records({ ids }: Trace, numbers: BigUint64Array, next: Int32Array): Iterable<Uint8Array> {
  for (let start = 0; start < ids.length; start += REFERENCES_PER_CHUNK) {
    const chunk = Buffer.alloc(Math.min(REFERENCES_PER_CHUNK, ids.length - start) * ORACLE.bytes);
    const view = viewOf(chunk);
    for (let at = 0, time = start; at < chunk.length; at += ORACLE.bytes, time++) {
      view.setBigUint64(at + ORACLE.id, numbers[ids[time]], true);
      view.setUint32(at + ORACLE.size, 1, true);
      view.setInt32(at + ORACLE.next, next[time], true);
      view.setInt32(at + ORACLE.next + 4, next[time] >> 31, true);
    }
    yield chunk;
  }
}

export const oracleGeneralWriter: Writer = {
  name: "oracleGeneral",
  extension: /\.oracleGeneral(\.bin)?$/i,
  write(trace) {
    const notes = trace.flags.includes(WRITE) ? ["oracleGeneral has no writes, so write-backs are lost"] : [];
    return { chunks: records(trace, plainNumbers(trace, notes), nextPlaces(trace)), notes };
  },
};
