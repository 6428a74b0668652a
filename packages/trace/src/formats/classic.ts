import type { Format } from "../format.ts";
import { letters } from "../text/cursor.ts";
import { READ, WRITE } from "../trace.ts";

const OPERATIONS = letters({ R: READ, W: WRITE });

/** `0041f7a0 R`: a hex address, then R or W. */
export const classic: Format = {
  name: "classic",
  pattern: /^(0x)?[\da-f]+\s+[rw]$/i,
  parser: (builder) => (cursor) => {
    if (!cursor.hex() || !cursor.blanks()) return "expected a hex address of at most 64 bits, then R or W";
    const flags = cursor.letter(OPERATIONS);
    if (flags < 0 || !cursor.atEnd()) return "expected R or W after the address";
    builder.access(cursor.high, cursor.low, 1, flags);
    return undefined;
  },
};
