import type { LineFormat } from "../format.ts";
import { byteOf, type Cursor, letters } from "../text/cursor.ts";
import { notationOf } from "../text/notation.ts";
import { idsOf } from "../text/sample.ts";
import { FETCH, READ, WRITE } from "../trace.ts";

const OPERATIONS = letters({ R: READ, W: WRITE, I: FETCH });
const COLON = byteOf(":");
const pattern = /^((0x)?[\da-f]+:[\s,;]*)?([rwi]|read|write)[\s,;]+(?<id>(0x)?[\da-f]+)([\s,;]+\d+(\s+\S+)?)?[\s,;]*$/i;

/** C's `%p` prints a null pointer as a word. */
function readNull(cursor: Cursor): boolean {
  cursor.high = 0;
  cursor.low = 0;
  return cursor.word() === "(nil)";
}

/**
 * Pin's pinatrace, `0x7f85d3b852d3: W 0x7fffc7177908 8`. The instruction pointer and the size may be absent, and the
 * value may follow the size. The pointer only says who made the access, so it is no reference.
 */
export const pin: LineFormat = {
  kind: "lines",
  name: "pin",
  heeds: ["radix", "unit", "splitAccesses"],
  pattern,
  parser(builder, sample) {
    const hasPointers = sample.lines.some((line) => /^\w+:/.test(line));
    const notation = notationOf(builder, idsOf(sample, pattern), hasPointers ? { unit: "address" } : {});
    return (cursor) => {
      let flags = cursor.operation(OPERATIONS);
      if (flags < 0 && cursor.hex() && cursor.take(COLON)) {
        cursor.separator();
        flags = cursor.operation(OPERATIONS);
      }
      if (flags < 0 || !cursor.separator()) return "expected R or W";
      const start = cursor.at;
      if (!notation.read(cursor) && !(cursor.at === start && readNull(cursor))) return notation.expected;
      const bytes = cursor.separator() ? cursor.count() : -1;
      if (bytes >= 0 && cursor.blanks() && !cursor.atEnd()) cursor.skipWord();
      if (!cursor.atEnd()) return "expected at most a size and a value after the address";
      notation.add(cursor, bytes, flags);
      return undefined;
    };
  },
};
