import { ID, textLayout } from "../layout/text-layout.ts";
import { namesOwners } from "../table/header.ts";
import { isPadded } from "../text/bare-numbers.ts";
import { showsHex } from "../text/notation.ts";
import { idsOf, type Sample, shareOf } from "../text/sample.ts";

const pattern = new RegExp(String.raw`^[0-5][\s,;]+${ID}([\s,;]+[\da-f]+|\s+[a-z]+\s+[a-z]{2}.*)?[\s,;]*$`, "i");

/** Several labels and never a 0 are likelier the numbers of processes. */
function lacksReads({ lines }: Sample): boolean {
  const labels = new Set(lines.map((line) => line[0]));
  return lines.length >= 30 && labels.size > 1 && !labels.has("0");
}

/**
 * Dinero's `din`, `2 408ed4`: 0 reads, 1 writes, 2 fetches, and 3 is an access of unknown kind. Labels 4 and 5 are
 * orders to the cache, which touch no page. The rest of a line is a comment.
 */
export const dinero = textLayout({
  name: "dinero",
  about: "Dinero: 0 reads, 1 writes and 2 fetches a hex address",
  pattern,
  fields: "operation id ...",
  operations: { read: "0 3", write: "1", fetch: "2", ignore: "4 5" },
  ids: { radix: "hex", unit: "address" },
  // Without a sign of hex, these could be any two columns of numbers.
  confirms(sample) {
    const ids = idsOf(sample, pattern).filter((id) => id.length > 2);
    return (showsHex(ids) || ids.some(isPadded)) && !lacksReads(sample) && !namesOwners(sample);
  },
  suggests: (sample) =>
    !namesOwners(sample) && shareOf(sample.lines, (line) => /^[012]\W+(\d{4,6}|\w*[a-f]\w*)$/i.test(line)) === 1,
});
