/** Little-endian fields, in the notation of Python's struct module: I is 4 bytes, Q and q are 8. */
export function pack(layout, ...values) {
  const fields = values.map((value, at) => {
    const field = Buffer.alloc(8);
    field.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
    return field.subarray(0, layout[at] === "I" ? 4 : 8);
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
