import { hasFlag, lengthOf } from "../blocks.ts";
import { WRITE } from "../trace.ts";
import { plainNumbers, textLines, type Writer } from "./writer.ts";

export const pagesWriter: Writer = {
  name: "pages",
  extension: /\.pages$/i,
  write(trace) {
    const notes = hasFlag(trace, WRITE) ? ["the pages format has no writes, so write-backs are lost"] : [];
    // A long number alone in its file would be taken for digits run together.
    const end = lengthOf(trace) === 1 ? "\n*\n" : "\n";
    return { chunks: textLines(trace, Array.from(plainNumbers(trace, notes), String), [end, end, end]), notes };
  },
};
