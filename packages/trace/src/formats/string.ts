import type { LineFormat } from "../format.ts";
import { fieldsOf, type Sample, shareOf } from "../text/sample.ts";
import { addWords, type Spelling, spellingOf, wordsOf } from "../text/typed.ts";

/** From this width on, equal lines are a wrapped string and no table. */
const WRAPPED_WIDTH = 10;

const isCounter = (column: readonly number[]): boolean => column.every((value, at) => value >= (column[at - 1] ?? 0));

/** Reading a table's times and sizes as pages would give wrong counts without a word. */
function looksLikeTable({ lines, titles }: Sample): boolean {
  const rows = lines.map(wordsOf);
  const width = rows.map((row) => row.length).sort((a, b) => a - b)[rows.length >> 1];
  const even = rows.filter((row) => row.length === width);
  if (width < 2 || even.length < 2 || even.length < 0.8 * rows.length) return false;
  const header = titles.at(-1);
  if (header !== undefined && fieldsOf(header).length === width) return true;
  if (width >= WRAPPED_WIDTH || even.length < 3) return false;
  if (width === 2 || even.flat().some((word) => word.length > 3)) return true;
  return (
    even.length > 12 || (even.length > 4 && even[0].some((_, at) => isCounter(even.map((row) => Number(row[at])))))
  );
}

/** `1,207` on a line of its own is one number as a spreadsheet shows it, not two pages. */
function groupsThousands({ lines }: Sample): boolean {
  return lines.length > 3 && lines.every((line) => /^"?\d{1,3}([, ]\d{3})*"?$/.test(line));
}

function usualSpelling({ lines }: Sample): Spelling {
  return shareOf(lines.flatMap(wordsOf), (word) => spellingOf(word) === "letters") > 0.5 ? "letters" : "numbers";
}

/** A reference string as a person types it: `7 0 1 2w` or `a, b, c`, on any number of lines. */
export const typedString: LineFormat = {
  kind: "lines",
  name: "string",
  heeds: ["unit"],
  pattern:
    /^([a-z -]*(string|references|sequence)\s*[:=])?(([\s,;，、→()[\]{}"']|->)*(\d+|\p{L}\d*)[rw]?(?![\p{L}\d]))*[\s,;()[\]{}"'.]*$/iu,
  confirms: (sample) => !looksLikeTable(sample) && !groupsThousands(sample),
  parser(builder, sample) {
    const spelling = builder.options.unit === "name" ? "words" : usualSpelling(sample);
    if (builder.options.unit === "address") builder.notes.add("a string holds pages, so --unit address does not apply");
    const [first, second] = sample.lines.slice(0, 2).map(wordsOf);
    if (first?.length === 1 && second?.length > 3 && spelling === "numbers") {
      builder.notes.add(`the ${first[0]} on its first line is read as a reference; if it is a count, give --skip 1`);
    }
    return (cursor) => addWords(builder, wordsOf(cursor.restOfLine()), spelling);
  },
};
