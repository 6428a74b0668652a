import type { Pages } from "./page-list.ts";
import type { Trace } from "./trace.ts";

/** What holds for a trace as a whole. While it streams, this is what is known so far. */
export type Description = Pick<Trace, "spaceNames" | "sample" | "split"> & { readonly pageSize?: number };

/**
 * The next references of a trace, of any number, and the next entries of its table of pages. A page comes with its
 * first reference or earlier. A whole Trace is one stretch. The arrays may be reused once the next is asked for.
 */
export interface Stretch extends Description, Pages, Pick<Trace, "ids" | "flags"> {}

export type Stretches = Iterable<Stretch> | AsyncIterable<Stretch>;
