import type { Hash } from "node:crypto";

// An entry is a line with the format, its version and a checksum; a line of JSON; then the arrays' bytes.
export const HEADING = "faultcurve-store 1";
const NEWLINE = 10;

/** What stands in the JSON for a value that JSON cannot hold. */
type StandIn = { $array: [offset: number, length: number] } | { $number: string };

/** Loaded only now, since a run with no store hashes nothing. */
export const newHash = (): Hash => process.getBuiltinModule("node:crypto").createHash("sha256");

export function sha256(...parts: readonly (string | Uint8Array)[]): string {
  const hash = newHash();
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/** The checksum covers the key too, so that an entry under a wrong name counts as damaged. */
export function encodeEntry(key: string, value: unknown): Buffer {
  const arrays: Uint8Array[] = [];
  let offset = 0;
  const json = JSON.stringify(value, (_, item: unknown): unknown => {
    if (item === undefined || (typeof item === "number" && !Number.isFinite(item))) return { $number: String(item) };
    if (!(item instanceof Float64Array)) return item;
    arrays.push(new Uint8Array(item.buffer, item.byteOffset, item.byteLength));
    offset += item.byteLength;
    return { $array: [offset - item.byteLength, item.length] } satisfies StandIn;
  });
  const body = [Buffer.from(`${json}\n`), ...arrays];
  return Buffer.concat([Buffer.from(`${HEADING} ${sha256(key, ...body)}\n`), ...body]);
}

function restore(item: unknown, arrays: Buffer): unknown {
  if (typeof item !== "object" || item === null) return item;
  if (Array.isArray(item)) return item.map((inner) => restore(inner, arrays));
  const standIn = item as StandIn;
  if ("$number" in standIn) return standIn.$number === "undefined" ? undefined : Number(standIn.$number);
  if ("$array" in standIn) {
    const [offset, length] = standIn.$array;
    const array = new Float64Array(length);
    arrays.copy(new Uint8Array(array.buffer), 0, offset, offset + array.byteLength);
    return array;
  }
  return Object.fromEntries(Object.entries(item).map(([name, inner]) => [name, restore(inner, arrays)]));
}

/** Undefined for an entry that is damaged. */
export function decodeEntry(key: string, bytes: Buffer): { value: unknown } | undefined {
  const bodyStart = bytes.indexOf(NEWLINE) + 1;
  const body = bytes.subarray(bodyStart);
  if (bytes.toString("latin1", 0, bodyStart) !== `${HEADING} ${sha256(key, body)}\n`) return undefined;
  const arraysStart = body.indexOf(NEWLINE) + 1;
  return { value: restore(JSON.parse(body.toString("utf8", 0, arraysStart)), body.subarray(arraysStart)) };
}
