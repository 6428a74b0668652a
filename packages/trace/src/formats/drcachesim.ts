import type { LineFormat } from "../format.ts";
import { Cursor } from "../text/cursor.ts";
import { FETCH, READ, WRITE } from "../trace.ts";

/** The record and instruction numbers, then the thread: `12`, `T12`, or `W0.T12` with its workload. */
const OWNER = String.raw`^(?:\d+(?:\s+\d+)?:\s*)?(?:W(?<workload>\d+)\.)?T?(?<thread>-?\d+)\s+`;
const ACCESS = String.raw`(?<kind>[a-z][\w-]*?)\s*(?<bytes>\d+)\s+byte\(s\)\s+@\s+(?<address>(?:0x)?[\da-f]+)(?:\s|$)`;
const RECORD = new RegExp(OWNER + ACCESS, "i");
/** A marker, or the bytes of a long instruction running on to a second line. */
const OTHER_RECORD = new RegExp(String.raw`${OWNER}(?:<.*>$|[\da-f]{2}(?:[\da-f]{6})?(?:\s|$))`, "i");
const FRAME = /^(output\s+format:|<.*>$|-{20,}$|view\s+tool\s+results:|\d+\s+:\s+total\s)/i;

const FLAGS_BY_KIND = new Map([
  ["ifetch", FETCH],
  ["read", READ],
  ["write", WRITE],
]);

/** What DynamoRIO's drcachesim prints with `-tool view`. Prefetches and flushes never fault, so they are left out. */
export const drcachesim: LineFormat = {
  kind: "lines",
  name: "drcachesim",
  heeds: ["splitAccesses"],
  pattern: new RegExp(`${OWNER}(?:${ACCESS}|<.*>$)|${FRAME.source}`, "i"),
  confirms: ({ lines }) => lines.some((line) => /byte\(s\)|<marker/i.test(line)),
  parser(builder) {
    const number = new Cursor();
    return (cursor) => {
      const line = cursor.restOfLine();
      const record = RECORD.exec(line)?.groups;
      if (!record)
        return OTHER_RECORD.test(line) || FRAME.test(line) ? undefined : "expected a record of the view tool";
      const flags = FLAGS_BY_KIND.get(record.kind.toLowerCase());
      if (flags === undefined) return /^(pref|[id]flush)/i.test(record.kind) ? undefined : "unknown kind of record";
      if (!number.load(record.address).hex()) return "expected a hex address of at most 64 bits";
      // A repeated string instruction is listed once a round, but fetched only once.
      if (line.endsWith("non-fetched instruction")) return undefined;
      builder.enter(record.workload, record.thread);
      builder.access(number.high, number.low, Number(record.bytes), flags);
      return undefined;
    };
  },
};
