import { columnsOf, lineOf, NUMBER, textLayout } from "../layout/text-layout.ts";
import { namesOwners } from "../table/header.ts";
import { mostlyRises } from "../text/bare-numbers.ts";
import { type Sample, shareOf } from "../text/sample.ts";

const ADDRESS = String.raw`0x[\da-f]+|\d+`;
const CACHE_LINE = 64;
const pattern = lineOf(NUMBER, `(?<id>${ADDRESS})`, `?${ADDRESS}`);

const areLarge = (numbers: readonly number[]): boolean => shareOf(numbers, (number) => number >= 2 ** 16) > 0.9;

function suggests(sample: Sample): boolean {
  const [bubbles = [], reads = [], writes = []] = columnsOf(sample, pattern);
  const areTimes = bubbles.length > 5 && mostlyRises(bubbles) && new Set(bubbles).size > 2;
  const areLabels = writes.length === 0 && bubbles.length > 5 && bubbles.every((count) => count <= 2);
  return !areTimes && !areLabels && !areLarge(bubbles) && areLarge([...reads, ...writes]) && !namesOwners(sample);
}

/** Ramulator's CPU traces, `8 20841280 20734016`: instructions before the miss, its address, and one written back. */
export const ramulator = textLayout({
  name: "ramulator",
  about: "Ramulator: a count of instructions, an address read, and perhaps one written back",
  pattern,
  fields: "number id writeBack?",
  ids: (_, ids) => ({ unit: "address", radix: ids.some((id) => /x/i.test(id)) ? "hex" : "decimal" }),
  suggests,
  // With two fields on every line, the first could be a process or an operation. Those take few values, and small ones.
  confirms(sample) {
    if (!suggests(sample)) return false;
    const [bubbles, reads, writes = []] = columnsOf(sample, pattern);
    if (writes.length > 0)
      return writes.length < reads.length && areLarge(writes) && bubbles.some((count) => count > 5);
    const counts = new Set(bubbles);
    const scattered =
      counts.size >= 10 && Math.max(...counts) - Math.min(...counts) > 2 * counts.size && Math.min(...counts) < 10;
    return scattered && reads.every((address) => address % CACHE_LINE === 0);
  },
});
