export { DEFAULT_PAGE_SIZE } from "./builder.ts";
export { closestName, fileError, InputError, messageOf, quote, UsageError, unknownName } from "./errors.ts";
export { type Content, protectInputs, writeAtomically } from "./files.ts";
export { traceFromPages } from "./from-pages.ts";
export { requireMemory } from "./limits.ts";
export type { ReadOptions } from "./options.ts";
export { readTrace } from "./read.ts";
export { describeTrace, type PageIds, type References, type Trace, WRITE } from "./trace.ts";
export { countOf, formatBytes, formatCount, parsePageSize, parseSize } from "./units.ts";
