/** Control characters could drive a terminal or end a table's row. */
export function printable(text: string): string {
  return text.replace(/\p{C}/gu, "\uFFFD");
}

export function escapeMarkdown(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&~$#!]/g, "\\$&");
}

const LATEX_COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // The default font encoding has a straight quote only in its typewriter face.
  '"': "\\texttt{\\char34}",
  // At the start of a row, these would be read as arguments of the line break before.
  "[": "{[}",
  "*": "{*}",
};

export function escapeLatex(text: string): string {
  return printable(text).replace(/[\\~^<>|"[*&%$#_{}]/g, (character) => LATEX_COMMANDS[character] ?? `\\${character}`);
}
