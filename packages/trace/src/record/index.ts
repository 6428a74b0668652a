import { spawn } from "node:child_process";
import { createReadStream, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileError, InputError, messageOf, quote } from "@faultcurve/core";
import { TraceBuilder } from "../builder.ts";
import { type Chunks, peek } from "../chunks.ts";
import { lackey } from "../formats/lackey.ts";
import type { Reading } from "../reading.ts";
import { LineReader } from "../text/lines.ts";
import { sampleOf } from "../text/sample.ts";
import type { Trace } from "../trace.ts";
import { findProgram, findValgrind, PIPE_NAME, writeLauncher } from "./launcher.ts";
import { isRunning, pipeChunks, programOf } from "./logs.ts";

const POLL_MS = 20;
const BANNER_BYTES = 1024;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface RecordOptions {
  reading: Reading;
  /** Ends the command once any trace has reached `reading.limit`. */
  stopAtLimit: boolean;
  /** Called as each program starts, the command itself first. Returns the name of its trace. */
  nameFor(program: string): string;
  /** Called as each program ends, so that only the running ones are held. */
  onTrace(trace: Trace): Promise<void>;
  /** `failed` is false if the filters merely left nothing. */
  onNoTrace(message: string, failed: boolean): void;
}

class Recording {
  stoppedAtLimit = false;
  private readonly folder: string;
  private readonly options: RecordOptions;
  private readonly opened = new Set<string>();
  /** The process behind each log that is being read. */
  private readonly reading = new Map<string, number>();

  constructor(folder: string, options: RecordOptions) {
    this.folder = folder;
    this.options = options;
  }

  /** Reads logs as they appear, until the command and all that it started have ended. */
  async follow(commandRuns: () => boolean): Promise<void> {
    for (let busy = true; busy; await setTimeout(POLL_MS)) {
      // Asked before the listing, since only a process that still ran can have added a log.
      busy = commandRuns() || this.reading.size > 0 || this.forks().some(isRunning);
      for (const name of readdirSync(this.folder)) {
        const pid = Number(PIPE_NAME.exec(name)?.[1]);
        if (pid && !this.opened.has(name)) this.open(name, pid);
      }
      busy ||= this.reading.size > 0;
      if (this.stoppedAtLimit) this.signal("SIGKILL");
    }
    for (const pid of this.forks()) await this.read(createReadStream(join(this.folder, String(pid))), "-fork");
  }

  signal(signal: NodeJS.Signals): void {
    for (const pid of new Set([...this.reading.values(), ...this.forks().filter(isRunning)])) {
      try {
        process.kill(pid, signal);
      } catch {
        // It has just ended by itself.
      }
    }
  }

  /** A child that forks and runs no new program passes no launcher, so its log is a plain file. */
  private forks(): number[] {
    const files = readdirSync(this.folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    return files
      .map(({ name }) => Number(name))
      .filter(Number.isInteger)
      .sort((a, b) => a - b);
  }

  private open(name: string, pid: number): void {
    this.opened.add(name);
    this.reading.set(name, pid);
    this.read(pipeChunks(join(this.folder, name), pid), "").finally(() => this.reading.delete(name));
  }

  /** Never fails, so that one program's trouble does not lose the traces of the others. */
  private async read(log: Chunks, suffix: string): Promise<void> {
    const { reading, stopAtLimit, nameFor, onTrace, onNoTrace } = this.options;
    const source = log[Symbol.asyncIterator]();
    // The reader may leave early, but must not close the pipe under the program.
    const keptOpen = { [Symbol.asyncIterator]: () => ({ next: () => source.next() }) };
    let name = "a log";
    try {
      const { head, chunks } = await peek(keptOpen, BANNER_BYTES);
      if (head.length === 0) return;
      name = nameFor(programOf(head) + suffix);
      // When valgrind itself fails, it says so in lines of no fixed form.
      const builder = new TraceBuilder({ ...reading, skipBadLines: true });
      await new LineReader(lackey, builder, sampleOf(head)).read(chunks);
      this.stoppedAtLimit ||= stopAtLimit && builder.selection.full;
      if (builder.selection.active && builder.selection.unsampled === 0) {
        onNoTrace(`${name}: not written: the program ${builder.selection.whyEmpty()}`, false);
      } else await onTrace({ name, format: "recorded", ...builder.finish() });
    } catch (error) {
      const message = messageOf(error);
      onNoTrace(message.startsWith(name) ? message : `${name}: ${message}`, true);
    } finally {
      while (!(await source.next().catch(() => ({ done: true }))).done);
    }
  }
}

function makeFolder(): string {
  try {
    return mkdtempSync(resolve(tmpdir(), "faultcurve-"));
  } catch (error) {
    throw fileError(tmpdir(), error);
  }
}

/**
 * Runs a command under valgrind's lackey, with this process's input and output, and makes a trace of each program.
 * A signal is passed on and what was recorded is kept; a second one kills. Returns the status as a shell would.
 */
export async function recordPrograms(command: readonly string[], options: RecordOptions): Promise<number> {
  const valgrind = findValgrind();
  if (!findProgram(command[0])) throw new InputError(`${quote(command[0])}: no such program, or it may not be run`);
  const folder = makeFolder();
  const recording = new Recording(folder, options);
  let signals = 0;
  const passOn = (signal: NodeJS.Signals): void => recording.signal(signals++ === 0 ? signal : "SIGKILL");
  for (const signal of SIGNALS) process.on(signal, passOn);
  try {
    const { launcher, options: valgrindOptions } = writeLauncher(folder, valgrind);
    let outcome: number | Error | undefined;
    spawn(launcher, [...valgrindOptions, "--", ...command], { stdio: "inherit" })
      .once("error", (error) => {
        outcome = error;
      })
      .once("exit", (status, signal) => {
        outcome = signal ? 128 + constants.signals[signal] : (status ?? 1);
      });
    await recording.follow(() => outcome === undefined);
    if (typeof outcome === "number") return recording.stoppedAtLimit ? 0 : outcome;
    throw new InputError(`cannot run a script in ${tmpdir()} (${messageOf(outcome)}); set TMPDIR to another folder`);
  } finally {
    for (const signal of SIGNALS) process.off(signal, passOn);
    rmSync(folder, { recursive: true, force: true });
  }
}
