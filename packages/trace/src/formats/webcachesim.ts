import { columnsOf, lineOf, NUMBER, textLayout } from "../layout/text-layout.ts";
import { mostlyRises } from "../text/bare-numbers.ts";
import type { Sample } from "../text/sample.ts";

const pattern = lineOf(NUMBER, String.raw`(?<id>\d+)`, NUMBER);

/** An object mostly keeps its size, and two may share one. Sizes vary more than operations or processes would. */
function isLikely(sample: Sample, leastRepeats: number, leastSizes: number): boolean {
  const [times, ids, sizes] = columnsOf(sample, pattern);
  const sizeOf = new Map(ids.map((id, at) => [id, sizes[at]]));
  const repeats = ids.length - sizeOf.size;
  const changes = ids.filter((id, at) => sizeOf.get(id) !== sizes[at]).length;
  const kinds = new Set(sizeOf.values()).size;
  const sized = kinds >= leastSizes && sizes.some((size) => size > 2) && new Set(sizes).size <= sizeOf.size;
  return mostlyRises(times) && sized && repeats >= leastRepeats && changes <= repeats / 2;
}

/** webcachesim's `2 1 7454`: a time, an id and its object's size. Each request is one reference to its id. */
export const webcachesim = textLayout({
  name: "webcachesim",
  about: "webcachesim: time, id and size",
  pattern,
  fields: "number id objectSize",
  ids: { unit: "page", radix: "decimal" },
  suggests: (sample) => isLikely(sample, 0, 2),
  // Where each id has a size of its own, either column could be the ids, but the counts are then the same.
  confirms: (sample) => isLikely(sample, 10, 20),
});
