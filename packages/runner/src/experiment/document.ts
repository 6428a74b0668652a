import { open } from "node:fs/promises";
import { closestName, fileError, InputError, messageOf, quote, UsageError, unknownName } from "@faultcurve/core";
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { z } from "zod";

/** Mostly, this catches a trace given in place of the experiment. */
const MAX_BYTES = 2 ** 20;

export type KeyPath = readonly PropertyKey[];
type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
};

function describeValue(value: unknown): string {
  if (value === null) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a mapping";
  return typeof value === "string" ? quote(value) : String(value);
}

/** What the value should have been, if the issues only say that it is of another kind. */
function kindsWanted(issues: readonly Issue[]): string[] | undefined {
  const [issue] = issues;
  if (issue.path.length > 0) return undefined;
  if (issue.code === "invalid_type") return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return undefined;
  const branches = issue.errors.map(kindsWanted);
  return branches.includes(undefined) ? undefined : [...new Set(branches.flatMap((kinds) => kinds ?? []))];
}

/** Follows unions into the branch that the user meant. A mistyped key comes first, as it explains a missing one. */
function firstCause(issues: readonly Issue[], base: KeyPath): { issue: Issue; path: KeyPath } {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...base, ...issue.path];
  if (issue.code !== "invalid_union") return { issue, path };
  const meant = issue.errors.filter((branch) => !kindsWanted(branch)).sort((a, b) => a.length - b.length);
  return meant.length > 0 ? firstCause(meant[0], path) : { issue, path };
}

type Json = z.core.JSONSchema.BaseSchema;

/** The keys allowed at a path, where a list may stand as its only item. */
function keysAt(schema: unknown, path: KeyPath): string[] {
  if (typeof schema !== "object" || schema === null) return [];
  const { anyOf, oneOf, items, properties = {} } = schema as Json;
  const branches = anyOf ?? oneOf;
  if (branches) return [...new Set(branches.flatMap((branch) => keysAt(branch, path)))];
  if (path.length === 0) return Object.keys(properties);
  const [step, ...rest] = path;
  return keysAt(typeof step === "number" ? items : properties[String(step)], rest);
}

function explain(issue: Issue, value: unknown): string {
  if (value === undefined) return "is missing";
  const kinds = kindsWanted([{ ...issue, path: [] }]);
  if (kinds) return `must be ${kinds.join(" or ")}, not ${describeValue(value)}`;
  if (issue.code === "invalid_value") {
    const known = issue.values.map(String);
    const closest = closestName(String(value), known);
    return `must be ${known.join(" or ")}, not ${describeValue(value)}${closest ? `; did you mean "${closest}"?` : ""}`;
  }
  if (issue.code === "too_small") {
    if (issue.origin !== "number" && issue.origin !== "int") return "is empty";
    return `must be ${issue.inclusive ? "at least" : "over"} ${issue.minimum}, not ${value}`;
  }
  if (issue.code === "too_big" && typeof value === "number") return `must be at most ${issue.maximum}, not ${value}`;
  return issue.message;
}

/** A YAML or JSON file that can say on which line a key stands. */
export class SettingsFile {
  readonly path: string;
  private readonly document: Document;
  private readonly lines: LineCounter;
  readonly data: unknown;

  private constructor(path: string, document: Document, lines: LineCounter, data: unknown) {
    this.path = path;
    this.document = document;
    this.lines = lines;
    this.data = data;
  }

  static async read(path: string): Promise<SettingsFile> {
    const text = decode(path, await readStart(path));
    const lineCounter = new LineCounter();
    const options = { lineCounter, prettyErrors: false, merge: true, logLevel: "error" } as const;
    const document = parseDocument(text, options);
    const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
    if (error) throw new InputError(`${path}: line ${lineCounter.linePos(error.pos[0]).line}: ${error.message}`);
    try {
      return new SettingsFile(path, document, lineCounter, document.toJS());
    } catch (cause) {
      const alias = /^Unresolved alias.*: (.*)$/.exec(messageOf(cause));
      if (!alias) throw new InputError(`${path}: ${messageOf(cause)}`);
      const { line } = lineCounter.linePos(text.indexOf(`*${alias[1]}`));
      throw new InputError(`${path}: line ${line}: YAML reads ${quote(`*${alias[1]}`)} as an alias; put it in quotes`);
    }
  }

  /** A key that is absent has the line of what should hold it. */
  private lineOf(path: KeyPath): number {
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      let marker: unknown;
      if (typeof step === "number") marker = node = isSeq(node) ? node.items[step] : node;
      else {
        const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && `${key.value}` === step) : undefined;
        [marker, node] = [pair?.key, pair?.value];
      }
      if (isNode(marker) && marker.range) offset = marker.range[0];
    }
    return this.lines.linePos(offset).line;
  }

  /** Such as `a.yaml: line 3: traces.sha256`. */
  place(path: KeyPath, line = this.lineOf(path)): string {
    const keys = path.filter((step) => typeof step === "string").join(".");
    return `${this.path}: line ${line}${keys && `: ${keys}`}`;
  }

  error(path: KeyPath, cause: string): InputError {
    return new InputError(`${this.place(path)}: ${cause}`);
  }

  /** Gives a complaint from `work`, at once or later, the line of a key. */
  at<T>(path: KeyPath, work: () => T): T {
    const placed = (error: unknown): never => {
      const complaint = error instanceof UsageError || error instanceof InputError;
      if (!complaint || error.message.startsWith(`${this.path}: line `)) throw error;
      // The place names the key, so a message need not begin with it, or with its flag.
      const [, subject, rest] = /^(?:--[\w-]+ |(\w+): )(.*)$/s.exec(error.message) ?? [];
      const repeats = rest !== undefined && (subject === undefined || path.includes(subject));
      throw this.error(path, repeats ? rest : error.message);
    };
    try {
      const result = work();
      return result instanceof Promise ? (result.catch(placed) as T) : result;
    } catch (error) {
      return placed(error);
    }
  }

  /** Throws for the first thing that the schema refuses. */
  check<Schema extends z.ZodType>(schema: Schema): z.output<Schema> {
    const parsed = schema.safeParse(this.data);
    if (parsed.success) return parsed.data;
    const { issue, path } = firstCause(parsed.error.issues, []);
    if (issue.code === "unrecognized_keys") {
      const known = keysAt(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }), path);
      const [key] = issue.keys;
      const place = this.place(path, this.lineOf([...path, key]));
      throw new InputError(`${place}: ${unknownName("key", key, known).message}`);
    }
    const value = path.reduce<unknown>((held, step) => (held as Record<PropertyKey, unknown>)?.[step], this.data);
    throw this.error(path, explain(issue, value));
  }
}

async function readStart(path: string): Promise<Buffer> {
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of (await open(path)).createReadStream({ end: MAX_BYTES })) chunks.push(chunk);
    return Buffer.concat(chunks);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** UTF-16 is what Windows PowerShell writes. Any other encoding could only be guessed. */
function decode(path: string, bytes: Buffer): string {
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  if (text.includes("\0")) throw new InputError(`${path}: is not UTF-8 text, so not an experiment file`);
  if (bytes.length > MAX_BYTES) throw new InputError(`${path}: is over 1 MiB, too long for an experiment file`);
  const garbled = text.split("\n").findIndex((line) => line.includes("\ufffd") && !/^\s*#/.test(line));
  if (garbled >= 0) throw new InputError(`${path}: line ${garbled + 1}: is not UTF-8; save the file as UTF-8`);
  return text;
}
