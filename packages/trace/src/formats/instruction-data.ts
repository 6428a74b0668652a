import { ID, lineOf, textLayout } from "../layout/text-layout.ts";
import { hexIfNamed } from "../text/notation.ts";
import { shareOf } from "../text/sample.ts";

const pattern = lineOf("[id]", ID);

/** `D ab76a48`: an instruction or data, as courses on split caches write them. It does not tell writes from reads. */
export const instructionData = textLayout({
  name: "instruction-data",
  pattern,
  fields: "operation id",
  operations: { read: "d", fetch: "i" },
  ids: hexIfNamed,
  confirms: ({ lines }) =>
    lines.some((line) => /^d\W+\w{3}/i.test(line)) && shareOf(lines, (line) => /^[a-ce-hj-z]\W/i.test(line)) < 0.02,
});
