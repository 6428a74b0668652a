import { crc32, deflateRawSync } from "node:zlib";

/** Little-endian fields, in the notation of Python's struct module: B is 1 byte, H is 2, I is 4, Q and q are 8. */
export function pack(layout, ...values) {
  const fields = values.map((value, at) => {
    const field = Buffer.alloc(8);
    field.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
    return field.subarray(0, { B: 1, H: 2, I: 4 }[layout[at]] ?? 8);
  });
  return Buffer.concat(fields);
}

export function champsimRecord(pointer, stores = [], loads = []) {
  const slots = (addresses, length) => Array.from({ length }, (_, at) => addresses[at] ?? 0);
  const flagsAndRegisters = 0x1a06_0019_061a_0001n;
  return pack("QQQQQQQQ", pointer, flagsAndRegisters, ...slots(stores, 2), ...slots(loads, 4));
}

export function lcsFile(version, requests, records) {
  const magic = 0x123456789abcdef0n;
  return Buffer.concat([pack("QQqq", magic, version, 1, requests), Buffer.alloc(8152), pack("Q", magic), ...records]);
}

export function npyFile(type, shape, data) {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117);
  return Buffer.concat([Buffer.from("\x93NUMPY\x01\0", "latin1"), pack("H", 118), Buffer.from(`${header}\n`), data]);
}

/** `streamed` puts each member's sizes after its data, as a writer to a pipe does. The directory is only begun. */
export function zipFile(members, { stored = false, streamed = false } = {}) {
  const parts = Object.entries(members).flatMap(([name, text]) => {
    const content = Buffer.from(text);
    const data = stored ? content : deflateRawSync(content);
    const sizes = pack("III", crc32(content), data.length, content.length);
    const start = pack("IHHHI", 0x04034b50, 20, streamed ? 8 : 0, stored ? 0 : 8, 0);
    const header = [start, streamed ? Buffer.alloc(12) : sizes, pack("HH", name.length, 0), Buffer.from(name)];
    return [...header, data, ...(streamed ? [pack("I", 0x08074b50), sizes] : [])];
  });
  return Buffer.concat([...parts, pack("I", 0x02014b50), Buffer.alloc(42)]);
}
