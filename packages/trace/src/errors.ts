import { distance } from "fastest-levenshtein";

/** A file that cannot be used, or a run that failed. The message is one line, fit to show to the user. */
export class InputError extends Error {
  override name = "InputError";
}

/** A wrong option or argument. The message is one line, fit to show to the user. */
export class UsageError extends Error {
  override name = "UsageError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "is a folder, not a file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "is a file, not a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** Names the file in a failed system call; any other error is returned as it is. */
export function fileError(path: string, error: unknown): unknown {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return error;
  return new InputError(`${path}: ${SYSTEM_CAUSES[String(error.code)] ?? error.message}`);
}

/** Quotes text from a user or a file so that it stays short, on one line, and cannot drive the terminal. */
export function quote(text: string): string {
  const shortened = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `"${shortened.replaceAll("\t", " ").replace(/\p{C}/gu, "\uFFFD")}"`;
}

/** The known name that `typed` is most likely a slip for. */
export function closestName(typed: string, known: readonly string[]): string | undefined {
  const edits = (name: string): number => distance(typed.toLowerCase(), name.toLowerCase());
  // Among equally distant names, swapped letters are the likeliest slip.
  const letters = (name: string): string => [...name.toLowerCase()].sort().join("");
  const rank = (name: string): number => edits(name) * (letters(name) === letters(typed) ? 0.45 : 1);
  const [best] = known.toSorted((a, b) => rank(a) - rank(b));
  return best !== undefined && rank(best) <= Math.max(1, Math.min(3, typed.length / 2.5)) ? best : undefined;
}

export function unknownName(kind: string, typed: string, known: readonly string[]): UsageError {
  const closest = closestName(typed, known);
  const hint = closest === undefined ? `choose from ${known.join(", ")}` : `did you mean "${closest}"?`;
  return new UsageError(`unknown ${kind} ${quote(typed)}; ${hint}`);
}
