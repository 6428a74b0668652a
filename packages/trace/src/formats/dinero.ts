import type { LineFormat } from "../format.ts";
import { isPadded, notationOf, showsHex } from "../text/notation.ts";
import { idsOf } from "../text/sample.ts";
import { FETCH, READ, WRITE } from "../trace.ts";

const FLAGS_BY_LABEL = [READ, WRITE, FETCH, READ];
const LAST_LABEL = 5;
const pattern = /^[0-5][\s,;]+(?<id>(0x)?[\da-f]+)([\s,;]+[\da-f]+|\s+[a-z]+\s+[a-z]{2}.*)?[\s,;]*$/i;

/**
 * Dinero's `din`, `2 408ed4`: 0 reads, 1 writes, 2 fetches, and 3 is an access of unknown kind. Labels 4 and 5 are
 * orders to the cache, which touch no page. The rest of a line is a comment.
 */
export const dinero: LineFormat = {
  kind: "lines",
  name: "dinero",
  heeds: ["radix", "unit"],
  pattern,
  // Without a sign of hex, these could be any two columns of numbers.
  confirms(sample) {
    const ids = idsOf(sample, pattern).filter((id) => id.length > 2);
    return showsHex(ids) || ids.some(isPadded);
  },
  parser(builder, sample) {
    const notation = notationOf(builder, idsOf(sample, pattern), { radix: "hex", unit: "address" });
    return (cursor) => {
      const label = cursor.count();
      if (label < 0 || label > LAST_LABEL || !cursor.separator()) return "expected 0, 1 or 2";
      if (!notation.read(cursor)) return notation.expected;
      if (!cursor.separator() && !cursor.atEnd()) return notation.expected;
      if (label < FLAGS_BY_LABEL.length) notation.add(cursor, 1, FLAGS_BY_LABEL[label]);
      else builder.notes.add("records with labels 4 and 5 are not references, and were left out");
      return undefined;
    };
  },
};
