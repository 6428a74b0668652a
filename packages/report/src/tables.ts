import { escapeLatex, escapeMarkdown, withLetters } from "./escape.ts";

export interface Table {
  title: string;
  /** Headings over runs of columns, after the first. */
  groups: { title: string; columns: string[] }[];
  /** A policy, then its cells. */
  rows: string[][];
  notes: string[];
}

function latexTable({ title, groups, rows, notes }: Table): string {
  const line = (cells: readonly string[]): string => `${cells.map(escapeLatex).join(" & ")} \\\\`;
  const columns = groups.flatMap((group) => group.columns);
  const rules = groups.map((group, at) => {
    const first = 2 + groups.slice(0, at).flatMap((earlier) => earlier.columns).length;
    return `\\cmidrule(l){${first}-${first + group.columns.length - 1}}`;
  });
  const spans = groups.map((group) => `\\multicolumn{${group.columns.length}}{c}{${escapeLatex(group.title)}}`);
  return [
    ...notes.map((note) => `% ${note}`),
    `\\begin{tabular}{@{}l*{${columns.length}}{r}@{}}`,
    "\\toprule",
    `\\multicolumn{${columns.length + 1}}{@{}l}{${escapeLatex(title)}} \\\\`,
    "\\midrule",
    ` & ${spans.join(" & ")} \\\\`,
    rules.join(" "),
    line(["Policy", ...columns]),
    "\\midrule",
    ...rows.map(line),
    "\\bottomrule",
    "\\end{tabular}",
  ].join("\n");
}

/** Bare tabulars, to `\input` inside a float of the paper's own. */
export function latexTables(tables: readonly Table[]): string {
  return `% Needs \\usepackage{booktabs}\n${withLetters(tables.map(latexTable).join("\n\\par\\medskip\\noindent\n"))}\n`;
}

function markdownTable({ title, groups, rows, notes }: Table): string {
  const needs = groups[groups.length - 1];
  const sizes = groups.slice(0, -1);
  const header = [
    "Policy",
    ...sizes.flatMap((group) => group.columns),
    ...needs.columns.map((column) => `${needs.title} ${column}`),
  ];
  const cells = [header, ...rows].map((row) => row.map(escapeMarkdown));
  const widths = header.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join(" | ")} |`;
  const rule = widths.map((width, at) => (at === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  const heading = [`**${escapeMarkdown(title.trim())}**`, ...sizes.map((group) => `${group.title}.`)].join(". ");
  const body = [cells[0], rule, ...cells.slice(1)].map(line).join("\n");
  return [heading, body, notes.join(" ")].filter(Boolean).join("\n\n");
}

export function markdownTables(tables: readonly Table[]): string {
  return `${tables.map(markdownTable).join("\n\n")}\n`;
}
