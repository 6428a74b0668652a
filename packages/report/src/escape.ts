import { printable } from "@faultcurve/core";

export function escapeMarkdown(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>|&~$#!]/g, "\\$&");
}

const GREEK = `αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho
  ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi
  ΨPsi ΩOmega`;
const SIGNS = "×times ±pm ·cdot ≤leq ≥geq ≠neq ≈approx ∞infty →rightarrow ←leftarrow √surd";
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

const LATEX_COMMANDS: Partial<Record<string, string>> = {
  ...Object.fromEntries([..."&%$#_{}"].map((sign) => [sign, `\\${sign}`])),
  ...Object.fromEntries(`${GREEK} ${SIGNS}`.split(/\s+/).map((pair) => [pair[0], `\\ensuremath{\\${pair.slice(1)}}`])),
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
  "−": "\\ensuremath{-}",
  "–": "--",
  "…": "\\dots{}",
};

/** A letter that pdflatex may not know would stop it, so this prints the code point in its place. */
const LETTER = "\\faultcurveletter";
const LETTER_DEFINITION = String.raw`\providecommand{${LETTER}}[2]{\ifdefined\Umathcode#1\else
  \ifcsname u8:\detokenize{#1}\endcsname{\ifnum\pdfstrcmp{\encodingdefault}{OT1}=0 \fontencoding{T1}\selectfont\fi#1}%
  \else[U+#2]\fi\fi}%`;

/** Whether every LaTeX document can print it. */
function isPlain(letter: string): boolean {
  const accented =
    letter < "\u0180" && /^[a-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327]$/i.test(letter.normalize("NFD"));
  return accented || /[ -~ßæÆœŒøØłŁ‘’“”—]/.test(letter);
}

function latexLetter(letter: string): string {
  const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return LATEX_COMMANDS[letter] ?? (isPlain(letter) ? letter : `${LETTER}{${letter}}{${code}}`);
}

const lowered = (digit: string): string => (digit === "⁻" ? latexLetter("−") : `${RAISED.indexOf(digit)}`);

/** What holds the result must pass through `withLetters`. */
export function escapeLatex(text: string): string {
  // TeX would join these pairs into a dash, a quotation mark or an inverted mark.
  const pieces = new RegExp(`([⁻${RAISED}]+)|(([-,'])(?=\\3)|[!?\`](?=\`))|.`, "gsu");
  return printable(text)
    .normalize()
    .replace(pieces, (letter, power?: string, joining?: string) => {
      if (power) return `\\textsuperscript{${[...power].map(lowered).join("")}}`;
      return joining ? `${letter}{}` : latexLetter(letter);
    });
}

/** Puts before some LaTeX the definition that its escaped text needs, if any. */
export function withLetters(latex: string): string {
  return latex.includes(LETTER) ? `${LETTER_DEFINITION}\n${latex}` : latex;
}

/** The letters in some LaTeX that pdflatex prints only if the document provides for them. */
export function foreignLetters(latex: string): string[] {
  const letters = [...latex.matchAll(/\\faultcurveletter\{([^\0-\u017f])\}/gu)].map(([, letter]) => letter);
  return [...new Set(letters)];
}
