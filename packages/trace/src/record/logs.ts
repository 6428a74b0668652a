import { closeSync, constants, lstatSync, openSync, readFileSync, readlinkSync, readSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { Chunks } from "../chunks.ts";

const PIPE_BYTES = 2 ** 16;
const LONGEST_NAP_MS = 20;

/** A process that has ended but was not yet waited for counts as gone. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) [ZX] [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch {
    return false;
  }
}

/** Undefined if a writer is there but has nothing yet; 0 if there is no writer. */
function readNow(descriptor: number, buffer: Buffer): number | undefined {
  try {
    return readSync(descriptor, buffer);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EAGAIN") return undefined;
    throw error;
  }
}

/** A later process with the same id must not find this pipe, which nobody would read. */
function removeLink(pipe: string, pid: number): void {
  const link = join(dirname(pipe), String(pid));
  if (lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink() && readlinkSync(link) === pipe)
    rmSync(link, { force: true });
}

/** Polls, since lackey writes each line by itself, and to be woken for each would cost more than valgrind does. */
export async function* pipeChunks(pipe: string, pid: number): Chunks {
  const descriptor = openSync(pipe, constants.O_RDONLY | constants.O_NONBLOCK);
  const buffer = Buffer.alloc(PIPE_BYTES);
  try {
    for (let started = false, nap = 1; ; ) {
      // Asked before the read, so that nothing written in between is missed.
      const mayStart: boolean = !started && isRunning(pid);
      const bytes = readNow(descriptor, buffer);
      if (bytes === 0 && !mayStart) return;
      if (bytes) {
        if (!started) removeLink(pipe, pid);
        started = true;
        yield Buffer.from(buffer.subarray(0, bytes));
      }
      nap = bytes ? 1 : Math.min(LONGEST_NAP_MS, 2 * nap);
      await ((bytes ?? 0) > PIPE_BYTES / 2 ? setImmediate() : setTimeout(nap));
    }
  } finally {
    closeSync(descriptor);
  }
}

/** The program's name from valgrind's banner, fit to be a part of a file name. */
export function programOf(head: Buffer): string {
  const command = /^==\d+== Command: ((?:\\.|\S)+)/m.exec(head.toString())?.[1] ?? "program";
  return basename(command)
    .replace(/[^\w+-]+/g, "_")
    .slice(0, 60);
}
