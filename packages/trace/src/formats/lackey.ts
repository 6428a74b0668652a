import type { Format } from "../format.ts";
import { byteOf, letters } from "../text/cursor.ts";
import { FETCH, READ, WRITE } from "../trace.ts";

const OPERATIONS = letters({ I: FETCH, L: READ, S: WRITE, M: WRITE });
const COMMA = byteOf(",");
const MESSAGE_MARKS = letters({ "=": 0, "-": 0 });

/** The log of `valgrind --tool=lackey --trace-mem=yes`. A modify (M) is one write. */
export const lackey: Format = {
  name: "lackey",
  pattern: /^([ilsm]\s+(0x)?[\da-f]+,\s*\d+$|(==|--)\d+(==|--))/i,
  parser: (builder) => (cursor) => {
    if (cursor.letter(MESSAGE_MARKS) >= 0 && cursor.letter(MESSAGE_MARKS) >= 0) return undefined;
    const flags = cursor.letter(OPERATIONS);
    if (flags < 0 || !cursor.blanks()) return "expected I, L, S or M";
    if (!cursor.hex() || !cursor.take(COMMA)) return "expected a hex address of at most 64 bits and a comma";
    if (cursor.count() < 0 || !cursor.atEnd()) return "expected a size after the comma";
    builder.access(cursor.high, cursor.low, 1, flags);
    return undefined;
  },
};
