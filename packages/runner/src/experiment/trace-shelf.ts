import { InputError, UsageError } from "@faultcurve/core";
import { describeTrace, generateTrace, readTrace, type Trace, traceFromText } from "@faultcurve/trace";
import { CODE_HASH } from "./code-hash.ts";
import { type Digest, digestFile, stampOf } from "./digests.ts";
import { describeInput, type TraceInput, type TraceSource } from "./sources.ts";
import { NO_STORE, type Store } from "./store.ts";

/** A trace that cannot be used. It costs the run only the work on that trace. */
export class TraceFailure extends InputError {
  /** An error that is no fault of the input is returned as it is. */
  static from(error: unknown, name?: string): unknown {
    if (!(error instanceof InputError || error instanceof UsageError)) return error;
    return new TraceFailure(name === undefined ? error.message : `${name}: ${error.message}`, { cause: error });
  }
}

/** Knows each trace by its content, and holds in memory only those that were last asked for. */
export class TraceShelf {
  private readonly digests = new Map<TraceSource, Promise<Digest | undefined>>();
  private readonly held = new Map<string, Trace>();
  private readonly unreadable = new Map<string, unknown>();
  private readonly store: Store;
  private readonly workers: number;
  private readonly note: (line: string) => void;

  constructor(store: Store, workers: number, note: (line: string) => void) {
    this.store = store;
    this.workers = workers;
    this.note = note;
  }

  /** Undefined if the trace is not a file, or if nothing needs its hash. */
  digestOf(source: TraceSource): Promise<Digest | undefined> {
    const digest =
      this.digests.get(source) ??
      this.findDigest(source).catch((error) => {
        throw TraceFailure.from(error);
      });
    this.digests.set(source, digest);
    return digest;
  }

  private async findDigest({ content, name, pageSizes }: TraceSource): Promise<Digest | undefined> {
    if ("absent" in content) throw new InputError(content.absent);
    if (!("path" in content)) return undefined;
    if ((await stampOf(content.path)) === undefined) {
      if (!content.mayBePipe) throw new InputError(`${content.path}: is not a regular file`);
      if (pageSizes.length > 1) throw new UsageError(`${name} can be read only once, so at only one page size`);
    }
    return this.store === NO_STORE && content.sha256 === undefined ? undefined : digestFile(content, this.store);
  }

  /** The code and all that decides these traces besides their page sizes, and where their results may be kept. */
  async identify(inputs: readonly TraceInput[]): Promise<{ identity: unknown; store: Store }> {
    const identity: unknown[] = [CODE_HASH];
    let { store } = this;
    for (const { source } of inputs) {
      const digest = await this.digestOf(source);
      if (!digest && "path" in source.content) store = NO_STORE;
      identity.push(digest?.sha256 ?? source.content, Object.entries(source.reading).sort());
    }
    return { identity, store };
  }

  async take(inputs: readonly TraceInput[]): Promise<Trace[]> {
    const wanted = inputs.map(describeInput);
    for (const label of this.held.keys()) if (!wanted.includes(label)) this.held.delete(label);
    const traces: Trace[] = [];
    for (const input of inputs) traces.push(this.held.get(describeInput(input)) ?? (await this.load(input)));
    return traces;
  }

  private async load(input: TraceInput): Promise<Trace> {
    const label = describeInput(input);
    const digest = await this.digestOf(input.source);
    if (this.unreadable.has(label)) throw this.unreadable.get(label);
    try {
      const trace = await this.read(input, digest);
      this.note(describeTrace(trace));
      for (const line of trace.notes) this.note(`${trace.name}: ${line}`);
      this.held.set(label, trace);
      return trace;
    } catch (error) {
      this.unreadable.set(label, TraceFailure.from(error, "path" in input.source.content ? undefined : input.name));
      throw this.unreadable.get(label);
    }
  }

  private async read({ name, pageSize, source }: TraceInput, digest: Digest | undefined): Promise<Trace> {
    const { content, reading } = source;
    const options = { ...reading, name, pageSize, workers: this.workers };
    if ("absent" in content) throw new InputError(content.absent);
    if ("generate" in content) return generateTrace(content.generate, options);
    if ("string" in content) return traceFromText(content.string, name);
    const trace = await readTrace(content.path, options);
    // Its counts would be stored under the hash of other content.
    if (digest && digest.stamp !== (await stampOf(content.path))?.stamp) {
      throw new InputError(`${content.path}: changed during the run`);
    }
    return trace;
  }
}
