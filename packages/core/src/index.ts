export * from "./errors.ts";
export * from "./group-by.ts";
export * from "./option.ts";
export * from "./option-kinds.ts";
export * from "./random.ts";
export * from "./spread.ts";
export * from "./time.ts";
export * from "./units.ts";
