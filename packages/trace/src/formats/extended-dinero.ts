import { HEX, ID, textLayout } from "../layout/text-layout.ts";
import { evidentRadix } from "../text/notation.ts";
import { idsOf } from "../text/sample.ts";

const pattern = new RegExp(String.raw`^(?<kind>[rwimcv])[\s,;]+${ID}[\s,;]+(?<size>${HEX})([\s,;].*)?$`, "i");

/**
 * Dinero IV's `xdin` (xdinfmt.c), `r 602ff8 10`, whose size is hex too. `m` is an access of unknown kind; `c` and `v`
 * are orders to the cache. The rest of a line is a comment.
 */
export const extendedDinero = textLayout({
  name: "extended-dinero",
  pattern,
  fields: "operation id hexSize ...",
  operations: { read: "r m", write: "w", fetch: "i", ignore: "c v" },
  ids: { radix: "hex", unit: "address" },
  // Pin's lines differ only in their decimal sizes, and as a rule in their capitals.
  confirms(sample) {
    const records = sample.lines.map((line) => pattern.exec(line)?.groups).filter((groups) => groups !== undefined);
    const hasSize = (size: RegExp): boolean => records.some((record) => size.test(record.size));
    const ids = idsOf(sample, pattern);
    if (hasSize(/^(16|32|64)$/) || evidentRadix(ids) !== "hex" || ids.every((id) => id.length <= 3)) return false;
    if (sample.lines.some((line) => /^[ls]\W/i.test(line))) return false;
    return hasSize(/^[1248]0$|[a-fx]/i) || records.some(({ kind }) => /[a-z]|[CV]/.test(kind));
  },
});
