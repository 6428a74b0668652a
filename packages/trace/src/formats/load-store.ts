import { anyOf, MEMORY_OPERATIONS } from "../layout/operations.ts";
import { ID, lineOf, NUMBER, textLayout } from "../layout/text-layout.ts";
import { hexIfNamed } from "../text/notation.ts";

/** `s 0x1fffff50 1`: an operation, then its address. A third field counts instructions and is not a size. */
export const loadStore = textLayout({
  name: "load-store",
  pattern: lineOf(anyOf(MEMORY_OPERATIONS), ID, `?${NUMBER}`),
  fields: "operation id number?",
  operations: MEMORY_OPERATIONS,
  ids: hexIfNamed,
});
