import type { LineFormat } from "../format.ts";
import { READ, WRITE } from "../trace.ts";

const OPERATIONS = new Map([
  ["read", READ],
  ["write", WRITE],
]);

/** MSR Cambridge, `128166372003061629,hm,1,Read,7014609920,24576,41286`: time, host, disk, type, offset, bytes, latency. */
export const msr: LineFormat = {
  kind: "lines",
  name: "msr",
  heeds: ["splitAccesses"],
  pattern: /^\d[\d.e+]*[\s,;]+[\w.-]+[\s,;]+\d+[\s,;]+(read|write)([\s,;]+\d+){3}[\s,;]*$/i,
  parser: (builder) => (cursor) => {
    cursor.skipWord();
    const host = cursor.separator() ? cursor.word().toLowerCase() : "";
    const disk = cursor.separator() ? cursor.count() : -1;
    if (host === "" || disk < 0 || !cursor.separator()) return "expected a time, a host and a disk number";
    const flags = OPERATIONS.get(cursor.word().toLowerCase());
    if (flags === undefined) return "expected Read or Write";
    const bytes = cursor.separator() && cursor.decimal() && cursor.separator() ? cursor.count() : -1;
    const complete = bytes >= 0 && cursor.separator() && cursor.count() >= 0 && cursor.atEnd();
    if (!complete) return "expected an offset, a size and a response time";
    if (!builder.isPlausible(bytes)) return "the size is too large";
    builder.enter(`${host}_${disk}`);
    builder.request(cursor.high, cursor.low, bytes, flags);
    return undefined;
  },
};
