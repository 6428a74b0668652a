import { lineOf, NUMBER, TIME, textLayout } from "../layout/text-layout.ts";

/** MSR Cambridge, `128166372003061629,hm,1,Read,7014609920,24576,41286`: time, host, disk, type, offset, bytes, latency. */
export const msr = textLayout({
  name: "msr",
  pattern: lineOf(TIME, String.raw`[\w.-]+`, NUMBER, "read|write", NUMBER, NUMBER, NUMBER),
  fields: "text host process operation id size number",
  operations: { read: "read", write: "write" },
  blockSize: 1,
});
