import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { InputError } from "@faultcurve/core";

/** `PID.N.pipe` carries the log of the Nth program that a process has run. */
export const PIPE_NAME = /^(\d+)\.\d+\.pipe$/;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function findProgram(name: string): string | undefined {
  const folders = name.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

export function findValgrind(): string {
  const path = findProgram("valgrind");
  if (path !== undefined) return path;
  throw new InputError(
    "recording needs valgrind, on Linux: `sudo apt install valgrind` (Debian, Ubuntu, WSL) or `sudo dnf install valgrind` (Fedora)",
  );
}

/**
 * Valgrind can name a log after its process, but a pipe must exist before it is opened, and nobody knows a child's id
 * before it starts. Valgrind starts each program through VALGRIND_LAUNCHER, so this script stands there and makes the
 * pipe just in time. Its variables live in a subshell, where they cannot change the program's environment.
 */
export function writeLauncher(folder: string, valgrind: string): { launcher: string; options: string[] } {
  const launcher = join(folder, "launch");
  const script = `#!/bin/sh
(
  log=\${0%/*}/$$ n=0
  while [ -e "$log.$n.pipe" ]; do n=$((n + 1)); done
  command -p mkfifo "$log.$n.pipe" && command -p ln -sf "$log.$n.pipe" "$log"
) || exit 126
VALGRIND_LAUNCHER=$0 exec '${valgrind.replaceAll("'", "'\\''")}' "$@"
`;
  writeFileSync(launcher, script, { mode: 0o700 });
  const logs = `--log-file=${folder.replaceAll("%", "%%")}/%p`;
  const lackey = ["--tool=lackey", "--trace-mem=yes", "--basic-counts=no"];
  return { launcher, options: [...lackey, "--command-line-only=yes", "--trace-children=yes", "--vgdb=no", logs] };
}
