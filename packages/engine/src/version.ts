/** Raise this whenever some count changes, so that stored results are computed again. */
export const ENGINE_VERSION = 1;
