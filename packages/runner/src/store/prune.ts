import { existsSync, readdirSync } from "node:fs";
import { rm, rmdir } from "node:fs/promises";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileError, groupBy, InputError, refuse, text } from "@faultcurve/core";
import { MERGED, type StoredFile, storedFiles } from "./contents.ts";
import { ABANDONED_MS, CODE_MARK, HASHED_KEY, type Lease, openStore, storeIn } from "./store.ts";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
/** Shards that nobody has merged for so long are given up. */
const SHARDS_WAIT_MS = 30 * DAY_MS;

/** In milliseconds. */
export const OLDER_THAN = text<number | string>(
  "Also prune what no run has used for so long, such as 12h, or 30d or 30 for days; 0 takes all",
).map((typed) => {
  const [, amount, unit] =
    /^(\d*\.?\d+) *([dh]?)$/i.exec(typed.trim()) ?? refuse("days or hours, such as 30d or 12h", typed);
  return Number(amount) * (unit.toLowerCase() === "h" ? HOUR_MS : DAY_MS);
});

/** One kind of work in one store. */
export interface StoreRow {
  store: string;
  /** A model's name for its counts, or what else is kept, such as `plans`. */
  work: string;
  entries: number;
  bytes: number;
  /** In ISO 8601. */
  last_used: string;
  /** What pruning takes, or took. */
  prunable_entries: number;
  prunable_bytes: number;
}

export interface StoreReport {
  rows: StoreRow[];
  /** A line for each store that is in use, and so is left whole. */
  inUse: string[];
}

/** The store of a results folder, or those of the results folders inside it, or else the folder itself. */
async function storesAt(folder: string): Promise<string[]> {
  if (existsSync(storeIn(folder))) return [storeIn(folder)];
  let names: string[];
  try {
    names = readdirSync(folder).sort();
  } catch (error) {
    throw fileError(folder, error);
  }
  const inner = names.map((name) => storeIn(join(folder, name))).filter((store) => existsSync(store));
  const isStore =
    (await storedFiles(folder)).length > 0 || basename(folder) === basename(storeIn("")) || `${names}` === ".gitignore";
  if (isStore || inner.length > 0) return isStore ? [folder, ...inner] : inner;
  throw new InputError(`${folder}: holds no store`);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as { code?: string }).code === "EPERM";
  }
}

const lastUse = (files: readonly StoredFile[]): number => files.reduce((last, { usedAt }) => Math.max(last, usedAt), 0);

/** Why nothing may go just now, if there is a reason. */
async function useOf(folder: string, files: readonly StoredFile[]): Promise<string | undefined> {
  const store = openStore(folder, { readOnly: true, onDamage: () => {} });
  for (const key of await store.list("runs")) {
    const lease = (await store.get<Lease>(key))?.value;
    // Of a run on another machine, only the store can tell whether it goes on.
    if (lease && (lease.host === hostname() ? isAlive(lease.pid) : Date.now() - lastUse(files) < DAY_MS))
      return `process ${lease.pid} on ${lease.host} is running in it`;
  }
  const began = lastUse(files.filter(({ key }) => /^(shards|submissions)\//.test(key)));
  const waits =
    began > lastUse(files.filter(({ key }) => key === MERGED)) && Date.now() - lastUse(files) < SHARDS_WAIT_MS;
  return waits ? "its shards are not merged yet" : undefined;
}

function isPrunable({ key, usedAt, temporary }: StoredFile, olderThan = Number.POSITIVE_INFINITY): boolean {
  const age = Math.max(0, Date.now() - usedAt);
  if (temporary) return age > ABANDONED_MS;
  const isOfOtherCode = HASHED_KEY.exec(key)?.[1].startsWith(CODE_MARK) === false;
  return isOfOtherCode || key.startsWith("runs/") || age >= olderThan;
}

async function remove(files: readonly StoredFile[], root: string): Promise<void> {
  for (const { path } of files) {
    await rm(path, { force: true }).catch((error) => {
      throw fileError(path, error);
    });
  }
  const folders = files.flatMap(({ key }) => [dirname(key), key.split("/")[0]]);
  // Inner ones first. One that still holds anything stays.
  for (const folder of [...new Set(folders)].sort().reverse()) await rmdir(join(root, folder)).catch(() => {});
}

/** Tells what the stores at these folders hold. With `prune`, removes what other code counted and what is older than asked. */
export async function surveyStores(
  folders: readonly string[],
  { prune, olderThan }: { prune?: boolean; olderThan?: number },
): Promise<StoreReport> {
  const report: StoreReport = { rows: [], inUse: [] };
  for (const store of new Set((await Promise.all(folders.map(storesAt))).flat())) {
    const files = await storedFiles(store);
    const use = await useOf(store, files);
    if (use) report.inUse.push(`${store}: is left whole, since ${use}`);
    const prunable = new Set(use ? [] : files.filter((file) => isPrunable(file, olderThan)));
    const bytesOf = (some: readonly StoredFile[]): number => some.reduce((sum, { bytes }) => sum + bytes, 0);
    for (const [work, own] of groupBy(files, ({ key }) => key.split("/")[0])) {
      const going = own.filter((file) => prunable.has(file));
      const held = { entries: own.length, bytes: bytesOf(own), last_used: new Date(lastUse(own)).toISOString() };
      report.rows.push({ store, work, ...held, prunable_entries: going.length, prunable_bytes: bytesOf(going) });
    }
    if (prune) await remove([...prunable], store);
  }
  return report;
}
