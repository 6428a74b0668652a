import type { LineFormat } from "../format.ts";
import { letters } from "../text/cursor.ts";
import { hexIfNamed, notationOf } from "../text/notation.ts";
import { idsOf } from "../text/sample.ts";
import { READ, WRITE } from "../trace.ts";

const OPERATIONS = letters({ R: READ, W: WRITE });
const pattern = /^(?<id>(0x)?[\da-f]+)[\s,;]+([rw]|read|write)[\s,;]*$/i;

/** `0041f7a0 R`: an address, then R or W. */
export const classic: LineFormat = {
  kind: "lines",
  name: "classic",
  heeds: ["radix", "unit"],
  pattern,
  parser(builder, sample) {
    const ids = idsOf(sample, pattern);
    const notation = notationOf(builder, ids, hexIfNamed(builder, ids));
    return (cursor) => {
      if (!notation.read(cursor) || !cursor.separator()) return `${notation.expected}, then R or W`;
      const flags = cursor.operation(OPERATIONS);
      if (flags < 0 || !cursor.atEnd()) return "expected R or W after the address";
      notation.add(cursor, 1, flags);
      return undefined;
    };
  },
};
