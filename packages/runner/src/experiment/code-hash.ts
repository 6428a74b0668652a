/** Defined by the build; see `scripts/bundling.mjs`. */
declare const COUNTING_CODE_HASH: string | undefined;

/** In every key of the store, so that counts never outlive the code that gave them. Only tests run unbuilt source. */
export const CODE_HASH = typeof COUNTING_CODE_HASH === "string" ? COUNTING_CODE_HASH : "unbuilt";
