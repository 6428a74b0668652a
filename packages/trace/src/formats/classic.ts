import { anyOf, MEMORY_OPERATIONS } from "../layout/operations.ts";
import { columnsOf, ID, lineOf, NUMBER, textLayout } from "../layout/text-layout.ts";
import { mostlyRises } from "../text/bare-numbers.ts";
import { hexIfNamed, showsHex } from "../text/notation.ts";
import { fieldsOf, idsOf, type Sample, shareOf } from "../text/sample.ts";

const pattern = lineOf(ID, anyOf(MEMORY_OPERATIONS), `?${NUMBER}`);
const hasThird = ({ lines }: Sample): boolean => shareOf(lines, (line) => fieldsOf(line).length === 3) > 0.5;

/** `0041f7a0 R`: an address, then its operation. DRAM simulators add the cycle, which is ignored. */
export const classic = textLayout({
  name: "classic",
  pattern,
  fields: (sample) => (hasThird(sample) ? "id operation number?" : "id operation"),
  operations: MEMORY_OPERATIONS,
  ids: hexIfNamed,
  // Three fields could also be a time, an operation and a page.
  confirms(sample) {
    const third = columnsOf(sample, pattern)[2];
    if (third === undefined || !hasThird(sample)) return true;
    return showsHex(idsOf(sample, pattern)) && (mostlyRises(third) || third.every((size) => size <= 64));
  },
});
