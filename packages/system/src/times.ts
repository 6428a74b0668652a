import { quote, UsageError, unknownName } from "@faultcurve/core";

const UNITS: Record<string, number> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9 };
const LONGEST_NS = 3600e9;

/** In nanoseconds. */
export interface Times {
  /** A reference that does not fault. */
  access: number;
  /** A reference that reads its page from the device. */
  fault: number;
  /** Writing one page back. */
  write: number;
  /** Each page after the first in one request. */
  transfer: number;
  /** A reference that traps but needs no read: its page is in a pool, is shared, or is copied. */
  softFault: number;
}

type DeviceTimes = Pick<Times, "fault" | "write" | "transfer">;

/** Each time is text with its unit, such as `200ns` or `8ms`. */
export interface TimeOptions {
  /** `disk`, `ssd` or `nvme`: the defaults for the other times. */
  device?: string;
  /** Default 100 ns. */
  accessTime?: string;
  faultTime?: string;
  /** Default: the device's, or none. */
  writeTime?: string;
  /** Default: the device's, or a tenth of the fault time. */
  transferTime?: string;
  /** Default: ten accesses, and at most the fault time. */
  softFaultTime?: string;
}

const DEFAULT_ACCESS_NS = 100;

/** Round figures for a 4 KiB page on each class of device, not measurements of any product. */
export const DEVICES: Record<string, DeviceTimes> = {
  disk: { fault: 8e6, write: 8e6, transfer: 40e3 },
  ssd: { fault: 100e3, write: 200e3, transfer: 8e3 },
  nvme: { fault: 20e3, write: 30e3, transfer: 2e3 },
};

/** Reads `200ns`, `1.5us`, `8ms` or `1s` as nanoseconds. Only zero may go without a unit. */
export function parseTime(subject: string, given: string): number {
  const text = String(given).trim().toLowerCase().replace(/[µμ]/, "u");
  const match = /^(\d*\.?\d+(?:e[-+]?\d+)?)\s*(ns|us|ms|s)$/.exec(text === "0" ? "0ns" : text);
  if (!match) {
    throw new UsageError(`${subject} takes a time with its unit, such as 200ns, 50us or 8ms, not ${quote(text)}`);
  }
  // 1.1 × 1000 is not 1100 in binary.
  const time = Number((Number(match[1]) * UNITS[match[2]]).toPrecision(15));
  if (time > LONGEST_NS) throw new UsageError(`${subject} must be an hour at most, not ${quote(text)}`);
  return time;
}

function timeOr(subject: string, text: string | undefined, fallback: number): number {
  return text === undefined ? fallback : parseTime(subject, text);
}

export function formatTime(ns: number): string {
  const rounded = Number(ns.toPrecision(4));
  const [unit, size] = Object.entries(UNITS).findLast(([, size]) => rounded >= size) ?? ["ns", 1];
  return `${Number((rounded / size).toPrecision(4))} ${unit === "us" ? "µs" : unit}`;
}

export function describeTimes({ access, fault, write }: Times): string {
  return `access ${formatTime(access)}, fault ${formatTime(fault)}, write-back ${formatTime(write)}`;
}

function deviceTimes({ device, faultTime }: TimeOptions): DeviceTimes {
  if (device !== undefined) {
    if (Object.hasOwn(DEVICES, device.toLowerCase())) return DEVICES[device.toLowerCase()];
    throw unknownName("device", device, Object.keys(DEVICES));
  }
  if (faultTime === undefined) throw new UsageError("costs need a --fault-time, or a --device: disk, ssd or nvme");
  const fault = parseTime("--fault-time", faultTime);
  return { fault, write: 0, transfer: fault / 10 };
}

/** `defaultDevice` applies when neither a device nor a fault time is given. */
export function checkTimes(options: TimeOptions, defaultDevice?: string): Times {
  const device = options.device ?? (options.faultTime === undefined ? defaultDevice : undefined);
  const preset = deviceTimes({ ...options, device });
  const access = timeOr("--access-time", options.accessTime, DEFAULT_ACCESS_NS);
  const fault = timeOr("--fault-time", options.faultTime, preset.fault);
  const times = {
    access,
    fault,
    write: timeOr("--write-time", options.writeTime, preset.write),
    transfer: timeOr("--transfer-time", options.transferTime, preset.transfer),
    softFault: timeOr("--soft-fault-time", options.softFaultTime, Math.min(10 * access, fault)),
  };
  if (times.access < 0.001) throw new UsageError("--access-time must be at least 0.001ns");
  if (times.fault < times.access) {
    throw new UsageError(`a fault cannot take less time than an access: ${describeTimes(times)}`);
  }
  if (times.softFault < times.access) throw new UsageError("--soft-fault-time cannot be less than the access time");
  return times;
}
