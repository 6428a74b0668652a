import { UsageError } from "@faultcurve/core";
import { TraceBuilder } from "./builder.ts";
import { addWords, spellingOf, wordsOf } from "./text/typed.ts";
import type { Trace } from "./trace.ts";

/** Makes a trace of a reference string as a person types it: `7 0 1 2w` or `a,b,c`. A trailing `w` marks a write. */
export function traceFromText(text: string, name = "string"): Trace {
  const words = text.split(/[\r\n]+/).flatMap(wordsOf);
  if (words.length === 0) throw new UsageError('the reference string is empty; give one such as "7 0 1 2"');
  const builder = new TraceBuilder({});
  const lettered = words.filter((word) => spellingOf(word) === "letters");
  if (lettered.length > 0 && lettered.length < words.length && lettered.every((word) => /^[rw]$/i.test(word))) {
    throw new UsageError('mark a write with a w joined to its page, as in "7 0w 1"');
  }
  const cause = addWords(builder, words, lettered.length > 0 ? "mixed" : "numbers");
  if (cause !== undefined) throw new UsageError(`${cause}; separate pages with spaces or commas`);
  return { name, format: "string", ...builder.finish() };
}
