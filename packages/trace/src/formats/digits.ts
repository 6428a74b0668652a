import type { LineFormat } from "../format.ts";
import { addWords, DIGITS_NOTE } from "../text/typed.ts";

/** `70120304230321201701`: an exercise that runs its pages together, a digit each. */
export const digits: LineFormat = {
  kind: "lines",
  name: "digits",
  pattern: /^\d+$/,
  confirms: ({ lines }) => lines.length === 1 && lines[0].length >= 10,
  parser(builder) {
    builder.notes.add(DIGITS_NOTE);
    return (cursor) => addWords(builder, [...cursor.restOfLine().replace(/\s|#.*/g, "")], "numbers");
  },
};
