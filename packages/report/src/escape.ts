import { printable } from "@faultcurve/core";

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
