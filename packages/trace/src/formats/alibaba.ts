import { columnsOf, lineOf, NUMBER, TIME, textLayout } from "../layout/text-layout.ts";

const pattern = lineOf(NUMBER, "[rw]", NUMBER, NUMBER, TIME);

/** Alibaba's block traces, `419,W,8792731648,16384,1577808144360767`: device, operation, offset, bytes, microseconds. */
export const alibaba = textLayout({
  name: "alibaba",
  about: "Alibaba: device, operation, offset, bytes and time",
  pattern,
  fields: "process operation id size text",
  operations: { read: "r", write: "w" },
  blockSize: 1,
  suggests: () => true,
  confirms: (sample) => columnsOf(sample, pattern)[4].every((time) => time > 1e15 && time < 1e16),
});
