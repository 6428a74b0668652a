import { type CostOptions, DEVICES, formatTime, type TimeOptions } from "@faultcurve/system";
import type { Flags } from "../command.ts";

const group = "Costs:";

const presets = Object.entries(DEVICES).map(
  ([name, { fault, write }]) => `${name} (${formatTime(fault)}, ${formatTime(write)})`,
);

export const timeOptions = {
  device: { group, type: "string", describe: `Preset fault and write times: ${presets.join(", ")}` },
  "access-time": { group, type: "string", describe: "A reference that does not fault [default: 100ns]" },
  "fault-time": { group, type: "string", describe: "A reference that reads its page in, such as 8ms" },
  "write-time": { group, type: "string", describe: "Writing a page back [default: the device's, or 0]" },
} as const;

export const costOptions = {
  ...timeOptions,
  "max-slowdown": {
    group,
    type: "string",
    describe: "Tell how much memory keeps the slowdown within this, such as 5% or 2x [default: 10%]",
  },
} as const;

export function toTimeOptions(flags: Flags<typeof timeOptions>): TimeOptions {
  return {
    device: flags.device,
    accessTime: flags["access-time"],
    faultTime: flags["fault-time"],
    writeTime: flags["write-time"],
  };
}

export function toCostOptions(flags: Flags<typeof costOptions>): CostOptions {
  return { ...toTimeOptions(flags), maxSlowdown: flags["max-slowdown"] };
}
