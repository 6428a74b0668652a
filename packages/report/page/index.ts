export * from "./dom.ts";
export * from "./files.ts";
