import type { TraceBuilder } from "../builder.ts";
import type { LineFormat } from "../format.ts";
import { Cursor } from "../text/cursor.ts";
import type { LineParser } from "../text/lines.ts";
import { askForUnit, notationOf } from "../text/notation.ts";
import { fieldsOf, type Sample, shareOf } from "../text/sample.ts";
import { addWords, type Spelling, spellingOf, wordsOf } from "../text/typed.ts";
import { READ, WRITE } from "../trace.ts";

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

function usualSpelling(words: readonly string[]): Spelling {
  return shareOf(words, (word) => spellingOf(word) === "letters") > 0.5 ? "letters" : "numbers";
}

/** For addresses, or pages in hex. */
function numberParser(builder: TraceBuilder, sampled: readonly string[]): LineParser {
  const unmarked = (word: string): string => word.replace(/[rw]$/i, "");
  const notation = notationOf(builder, sampled.map(unmarked));
  const number = new Cursor();
  const reads = (word: string): boolean =>
    /^\w+$/.test(word) && notation.read(number.load(unmarked(word))) && number.atEnd();
  return (cursor) => {
    const words = wordsOf(cursor.restOfLine());
    if (!words.every(reads)) return notation.expected;
    for (const word of words) if (reads(word)) notation.add(number, 1, /w$/i.test(word) ? WRITE : READ);
    return undefined;
  };
}

/** A reference string as a person types it: `7 0 1 2w` or `a, b, c`, on any number of lines. */
export const typedString: LineFormat = {
  kind: "lines",
  name: "string",
  heeds: ["radix", "unit"],
  pattern:
    /^([a-z -]*(string|references|sequence)\s*[:=])?(([\s,;，、→()[\]{}"']|->)*(0x[\da-f]+|\d+|\p{L}\d*)[rw]?(?![\p{L}\d]))*[\s,;()[\]{}"'.]*$/iu,
  confirms: (sample) => !looksLikeTable(sample) && !groupsThousands(sample),
  parser(builder, sample) {
    const { unit, radix } = builder.options;
    const words = sample.lines.flatMap(wordsOf);
    const hex = radix === "hex" || shareOf(words, (word) => /^0x/i.test(word)) > 0.5;
    if (hex && unit === undefined) throw askForUnit(words[0] ?? "");
    if (unit === "address" || (hex && unit === "page")) return numberParser(builder, words);
    const spelling = unit === "name" ? "words" : usualSpelling(words);
    if (new Set(words).size > new Set(words.map((word) => word.toLowerCase())).size && spelling !== "numbers") {
      builder.notes.add("names that differ only in letter case are different pages");
    }
    const [first, second] = sample.lines.slice(0, 2).map(wordsOf);
    if (first?.length === 1 && second?.length > 3 && spelling === "numbers") {
      builder.notes.add(`the ${first[0]} on its first line is read as a reference; if it is a count, give --skip 1`);
    }
    return (cursor) => addWords(builder, wordsOf(cursor.restOfLine()), spelling);
  },
};
