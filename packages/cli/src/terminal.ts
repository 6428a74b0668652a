import { once } from "node:events";
import { printable, toggle, type Values } from "@faultcurve/core";
import { csvOf, jsonOf, type Sheet } from "@faultcurve/report";

const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 30;

let barShown = false;

/** Names come from files and from other people, and none may move the cursor, set a title or reorder a line. */
function harmless(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\uFFFD");
}

export function clearProgress(): void {
  if (barShown) process.stderr.write(CLEAR_LINE);
  barShown = false;
}

/** Anything that is not the command's data goes to standard error. */
export function note(line: string): void {
  clearProgress();
  process.stderr.write(`${harmless(line)}\n`);
}

/** A failure that sets the exit status but keeps the other results. */
export function reportFailure(message: string): void {
  note(`faultcurve: ${message}`);
  process.exitCode = 1;
}

/** Draws only on a terminal. The cursor stays visible, so Ctrl-C needs no handler and stops the process at once. */
export function showProgress(label: string, share: number): void {
  if (!process.stderr.isTTY) return;
  const filled = Math.round(share * BAR_WIDTH);
  const line = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${Math.floor(share * 100)}% ${printable(label)}`;
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  barShown = true;
}

/** A string is text for a person. Pieces are data, which keep every byte unless they go to a terminal. */
export async function print(content: string | Iterable<string>): Promise<void> {
  clearProgress();
  for (const piece of typeof content === "string" ? [`${harmless(content)}\n`] : content) {
    if (!process.stdout.write(process.stdout.isTTY ? harmless(piece) : piece)) await once(process.stdout, "drain");
  }
}

export const DATA_OPTIONS = {
  csv: toggle("Print CSV, and nothing else"),
  json: toggle("Print JSON, and nothing else"),
};

export function printSheet(sheet: Sheet, { json }: Values<typeof DATA_OPTIONS>): Promise<void> {
  return print(json ? jsonOf(sheet) : csvOf(sheet));
}
