import { type Allocator, powerOfTwo, roundUp } from "../allocator.ts";

const parameters = { page: powerOfTwo("The bytes in a page").or("4K") };

/** A block takes whole pages, in any frames. So there are no holes between blocks, and all the waste is inside them. */
export const paging: Allocator<typeof parameters> = {
  name: "paging",
  parameters,
  monotone: true,
  create(memory, slots, { page }) {
    const spans = new Float64Array(slots);
    const heap = {
      held: 0,
      largestHole: memory - (memory % page),
      spanOf: (bytes: number): number => roundUp(bytes, page),
      allocate(slot: number, bytes: number): boolean {
        spans[slot] = heap.spanOf(bytes);
        if (spans[slot] > heap.largestHole) return false;
        heap.held += spans[slot];
        heap.largestHole -= spans[slot];
        return true;
      },
      free(slot: number): void {
        heap.held -= spans[slot];
        heap.largestHole += spans[slot];
      },
    };
    return heap;
  },
};
