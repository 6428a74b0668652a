import { shareOf } from "../text/sample.ts";
import { roleOf } from "./header.ts";

export const SECTOR_BYTES = 512;

/** A disk moves whole sectors. */
const areBytes = (cells: readonly string[]): boolean =>
  shareOf(cells, (cell) => Number(cell) % SECTOR_BYTES === 0) > 0.9;
const areBits = (cells: readonly string[]): boolean => shareOf(cells, (cell) => /^[01]$/.test(cell)) > 0.9;

export const areSectorCounts = (sizes: readonly string[]): boolean =>
  !areBytes(sizes) && shareOf(sizes, (size) => Number(size) < SECTOR_BYTES) > 0.2;

/** Whether the last five columns are DiskSim's or Tencent's, by their headers and cells. Both count in sectors. */
export function knownLayout(
  header: readonly string[],
  columns: readonly string[][],
): "disksim" | "tencent" | undefined {
  const names = header.slice(-5);
  const [, second, third, fourth, fifth] = columns.slice(-5);
  const roles = names.slice(1).map(roleOf).join(" ");
  if (/^volume (sector|block) (size|blocks)/.test(roles) && /^(flags?|type)$/i.test(names[4]))
    return areBits(fifth) && !areBytes(fourth) ? "disksim" : undefined;
  const isTencent = roles === "offset size operation volume" && areBits(fourth);
  return isTencent && !(areBytes(second) && areBytes(third)) ? "tencent" : undefined;
}
