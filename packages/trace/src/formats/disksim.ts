import { columnsOf, lineOf, NUMBER, TIME, textLayout } from "../layout/text-layout.ts";
import { mostlyRises, shareOfSteps } from "../text/bare-numbers.ts";
import { type Sample, shareOf } from "../text/sample.ts";

const pattern = lineOf(TIME, NUMBER, NUMBER, NUMBER, String.raw`[\da-f]`);

function suggests(sample: Sample): boolean {
  const [, devices = [], sectors = [], counts = []] = columnsOf(sample, pattern);
  const sized = shareOf(counts, (count) => count > 0 && count <= 2 ** 16) > 0.95;
  // Counts that are all multiples of 512 are bytes, and so of some other format.
  return (
    sized &&
    counts.some((count) => count % 512 !== 0) &&
    devices.every((device) => device < 2 ** 12) &&
    sectors.some((sector) => sector > 99)
  );
}

/**
 * DiskSim's ASCII traces, which MQSim and SSDsim read too: `17.829285 20 576560 6 1` is a time, a device, a sector, a
 * count of sectors and flags in hex. The lowest bit is set for a read (disksim_reqflags.h).
 */
export const disksim = textLayout({
  name: "disksim",
  about: "DiskSim: time, device, sector, sectors, and 0 for a write",
  pattern,
  fields: "text process id blocks operation",
  operations: { read: "1 3 5 7 9 b d f", write: "0 2 4 6 8 a c e" },
  blockSize: 512,
  suggests,
  confirms(sample) {
    const [times, , sectors, , flags] = columnsOf(sample, pattern);
    const timed = times.length >= 5 && mostlyRises(times) && shareOfSteps(times, (step) => step === 1) < 0.9;
    const inSectors = sectors.every((sector) => sector < 2 ** 36);
    const blanks = !sample.lines.some((line) => /[,;]/.test(line));
    return suggests(sample) && timed && inSectors && blanks && shareOf(flags, (flag) => flag <= 1) > 0.9;
  },
});
