import { anyOf, CACHE_OPERATIONS } from "../layout/operations.ts";
import { textLayout } from "../layout/text-layout.ts";
import { delimiterOf } from "../table/header.ts";

/** Twitter's cache traces, `0,q:1:8WTf,17,213,4,get,0`: time, key, its bytes, the value's, client, operation, lifetime. */
export const twitter = textLayout({
  name: "twitter",
  pattern: new RegExp(String.raw`^\d+[\s,;]\S+([\s,;] ?\d+){3}[\s,;] ?(${anyOf(CACHE_OPERATIONS)})[\s,;] ?\d+$`, "i"),
  fields: "number id number number number operation number",
  delimiter: ({ lines }) => delimiterOf(lines, [",", "\t", ";"]),
  operations: CACHE_OPERATIONS,
  ids: "names",
});
