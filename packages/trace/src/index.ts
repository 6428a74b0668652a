export { closestName, fileError, InputError, messageOf, quote, UsageError, unknownName } from "./errors.ts";
export { type Content, protectInputs, writeAtomically } from "./files.ts";
export { traceFromPages } from "./from-pages.ts";
export { traceFromText } from "./from-text.ts";
export { requireMemory } from "./limits.ts";
export { checkReadOptions, flagOf, type ReadOptions } from "./options.ts";
export { Random } from "./random.ts";
export { decompressedChunks, readTrace } from "./read.ts";
export { repage } from "./repage.ts";
export { describeTrace, FETCH, type PageIds, type References, type Trace, WRITE } from "./trace.ts";
export { countOf, DEFAULT_PAGE_SIZE, formatBytes, formatCount, parsePageSize, parseSize } from "./units.ts";
export { checkWorkload, generateTrace, WORKLOADS, type WorkloadSpec } from "./workloads/index.ts";

// These load on demand, since a command that only reads should not pay for them at start-up.
export const loadWriters = (): Promise<typeof import("./writers/index.ts")> => import("./writers/index.ts");
export const loadRecorder = (): Promise<typeof import("./record/index.ts")> => import("./record/index.ts");
export { peek } from "./chunks.ts";
export { asPlainText, decodeText } from "./text/encoding.ts";
