import type { LineFormat } from "../format.ts";
import { isPadded, notationOf, showsHex } from "../text/notation.ts";
import { idsOf } from "../text/sample.ts";
import { FETCH, READ, WRITE } from "../trace.ts";

const FLAGS_BY_LABEL = [READ, WRITE, FETCH];
const LAST_LABEL = 5;
const pattern = /^[0-5][\s,;]+(?<id>(0x)?[\da-f]+)([\s,;]+[\da-f]+)?[\s,;]*$/i;

/** Dinero's `din`, `2 408ed4`: 0 reads, 1 writes, 2 fetches. Labels 3 to 5 are escapes, which touch no page. */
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
      if (cursor.separator() && !cursor.atEnd()) cursor.skipWord();
      if (!cursor.atEnd()) return "expected at most one column after the address";
      if (label < FLAGS_BY_LABEL.length) notation.add(cursor, 1, FLAGS_BY_LABEL[label]);
      else builder.notes.add("records with labels 3 to 5 are not references, and were left out");
      return undefined;
    };
  },
};
