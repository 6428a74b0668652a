import { textLayout } from "../layout/text-layout.ts";

/** The Storage Performance Council's `0,20941264,8192,W,0.551706`: volume, block, bytes, operation, time, and any more. */
export const spc = textLayout({
  name: "spc",
  pattern: /^(\d+ *[\t,;]\s*){3}[rw] *[\t,;]\s*\d/i,
  fields: "process id size operation text ...",
  operations: { read: "r", write: "w" },
  blockSize: 512,
});
