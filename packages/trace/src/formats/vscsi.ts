import { shareOfRecords } from "../binary/records.ts";
import { IGNORED } from "../layout/operations.ts";
import { type RecordLayout, recordFormat } from "../layout/record-layout.ts";

/** READ and WRITE (6), (10), (12) and (16). */
const operations = { read: "0x08 0x28 0xa8 0x88", write: "0x0a 0x2a 0xaa 0x8a" };
const common = { id: [16, 8], unit: "address", blockSize: 512, operations, otherwise: IGNORED } as const;

/** By version, from 1. The two bytes after the command hold the version in the second. */
const LAYOUTS = [
  { ...common, bytes: 32, size: [4, 4], operation: [12, 2] },
  { ...common, bytes: 40, size: [8, 4], operation: [0, 2] },
] as const satisfies RecordLayout[];

function layoutOf(head: Buffer): RecordLayout | undefined {
  return LAYOUTS.find(({ bytes, operation: [command], size: [size] }, older) => {
    const versioned = shareOfRecords(head, bytes, (view, at) => view.getUint8(at + command + 3) === older + 1);
    const transfers = (view: DataView, at: number): boolean =>
      (view.getUint16(at + command, true) & ~0xa2) === 0x08 && view.getUint32(at + size, true) % 512 === 0;
    return versioned === 1 && shareOfRecords(head, bytes, transfers) > 0.5;
  });
}

/** VMware's vscsiStats, as libCacheSim's vscsi.h describes it. Each record is a block request. */
export const vscsi = recordFormat(
  { name: "vscsi", heeds: ["splitAccesses"], recognises: (head) => layoutOf(head) !== undefined },
  (head) => layoutOf(head) ?? LAYOUTS[0],
);
