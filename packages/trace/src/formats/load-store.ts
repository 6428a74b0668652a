import type { LineFormat } from "../format.ts";
import { letters } from "../text/cursor.ts";
import { hexIfNamed, notationOf } from "../text/notation.ts";
import { idsOf } from "../text/sample.ts";
import { READ, WRITE } from "../trace.ts";

const OPERATIONS = letters({ L: READ, S: WRITE });
const pattern = /^[ls][\s,;]+(?<id>(0x)?[\da-f]+)([\s,;]+\d+)?[\s,;]*$/i;

/** `s 0x1fffff50 1`. The third column, if there is one, counts instructions and is not a size. */
export const loadStore: LineFormat = {
  kind: "lines",
  name: "load-store",
  heeds: ["radix", "unit"],
  pattern,
  parser(builder, sample) {
    const ids = idsOf(sample, pattern);
    const notation = notationOf(builder, ids, hexIfNamed(builder, ids));
    return (cursor) => {
      const flags = cursor.letter(OPERATIONS);
      if (flags < 0 || !cursor.separator()) return "expected l or s";
      if (!notation.read(cursor)) return notation.expected;
      if (cursor.separator()) cursor.count();
      if (!cursor.atEnd()) return "expected at most a count after the address";
      notation.add(cursor, 1, flags);
      return undefined;
    };
  },
};
