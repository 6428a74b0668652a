import { once } from "node:events";

const CLEAR_LINE = "\r\x1b[K";
const BAR_WIDTH = 30;

let barShown = false;

export function clearProgress(): void {
  if (barShown) process.stderr.write(CLEAR_LINE);
  barShown = false;
}

/** Anything that is not the command's data goes to standard error. */
export function note(line: string): void {
  clearProgress();
  process.stderr.write(`${line}\n`);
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
  const line = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${Math.floor(share * 100)}% ${label}`;
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  barShown = true;
}

export async function print(content: string | Iterable<string>): Promise<void> {
  clearProgress();
  for (const piece of typeof content === "string" ? [`${content}\n`] : content) {
    if (!process.stdout.write(piece)) await once(process.stdout, "drain");
  }
}
