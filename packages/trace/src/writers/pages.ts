import { WRITE } from "../trace.ts";
import { plainNumbers, textLines, type Writer } from "./writer.ts";

export const pagesWriter: Writer = {
  name: "pages",
  extension: /\.pages$/i,
  write(trace) {
    const notes = trace.flags.includes(WRITE) ? ["the pages format has no writes, so write-backs are lost"] : [];
    return { chunks: textLines(trace, Array.from(plainNumbers(trace, notes), String), ["\n", "\n", "\n"]), notes };
  },
};
