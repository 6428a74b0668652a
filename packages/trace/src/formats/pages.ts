import type { Format } from "../format.ts";
import { byteOf } from "../text/cursor.ts";
import { READ } from "../trace.ts";

const MARKER = byteOf("*");

/** One page number a line. The LIRS traces also have lines of one `*`, which are not references. */
export const pages: Format = {
  name: "pages",
  pattern: /^(\d+|\*)$/,
  parser: (builder) => (cursor) => {
    if (cursor.take(MARKER)) return cursor.atEnd() ? undefined : "expected nothing after the * marker";
    if (!cursor.decimal() || !cursor.atEnd()) return "expected one page number of at most 64 bits";
    builder.page(cursor.high, cursor.low, READ);
    return undefined;
  },
};
