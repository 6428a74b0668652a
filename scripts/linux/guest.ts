import { execFileSync, spawn } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "@faultcurve/core";
import type { References } from "@faultcurve/trace";
import { globSync } from "tinyglobby";

export interface Run {
  policy: string;
  frames: number;
}

const SOURCES = "scripts/linux";
const KERNEL_FLAGS = [
  "console=ttyS0 quiet panic=-1",
  // Linux clears an accessed bit without a TLB flush. These flush at every fault, so the next use sets the bit again.
  "pti=on nopcid",
  // Page tables and other kernel memory take none of the frames.
  "cgroup.memory=nokmem",
  "transparent_hugepage=never",
];
const KERNEL_MIB = 256;

function onlyFile(root: string, pattern: string): string {
  const found = globSync(pattern, { cwd: root, absolute: true });
  if (found.length === 1) return found[0];
  throw new InputError(`${root}: has ${found.length} files like ${pattern}; unpack one kernel package there`);
}

/** Returns the archive's path. A reference that repeats the one before changes nothing, and is left out. */
function buildInitramfs(folder: string, kernelRoot: string, trace: References, runs: readonly Run[]): string {
  const at = (name: string): string => join(folder, name);
  const module = onlyFile(kernelRoot, "{,usr/}lib/modules/*/kernel/drivers/block/brd.ko*");
  writeFileSync(at("brd.ko"), execFileSync("xz", ["--decompress", "--force", "--stdout", module]));
  execFileSync("gcc", ["-O2", "-static", "-o", at("touch-pages"), join(SOURCES, "touch.c")]);
  copyFileSync("/bin/busybox", at("busybox"));
  copyFileSync(join(SOURCES, "init.sh"), at("init"));
  chmodSync(at("init"), 0o755);
  writeFileSync(at("pages"), new Uint32Array(trace.ids.filter((page, time) => page !== trace.ids[time - 1])));
  writeFileSync(at("plan"), [trace.pages, ...runs.map(({ policy, frames }) => `${policy} ${frames}`), ""].join("\n"));
  const input = readdirSync(folder).join("\n");
  execFileSync("cpio", ["--create", "--format=newc", "--quiet", "-O", "initramfs"], { cwd: folder, input });
  return at("initramfs");
}

/** Boots the kernel once, and yields each run's policy, frames, major faults and seconds. `folder` is empty, and is for its files. */
export async function* majorFaults(
  folder: string,
  kernelRoot: string,
  trace: References,
  runs: readonly Run[],
): AsyncGenerator<string[]> {
  // The list of pages is there twice while it is unpacked, and may take half of the memory at most.
  const mebibytes = KERNEL_MIB + Math.ceil((16 * trace.ids.length + 2 * 4096 * trace.pages) / 2 ** 20);
  const qemu = spawn("qemu-system-x86_64", [
    ..."-nodefaults -nic none -display none -serial stdio -no-reboot -accel tcg -smp 1".split(" "),
    ...["-m", `${mebibytes}`, "-kernel", onlyFile(kernelRoot, "boot/vmlinuz-*"), "-append", KERNEL_FLAGS.join(" ")],
    ...["-initrd", buildInitramfs(folder, kernelRoot, trace, runs)],
  ]);
  const log: string[] = [];
  qemu.on("error", (error) => log.push(error.message));
  qemu.stderr.on("data", (text) => log.push(`${text}`));
  let done = 0;
  try {
    for await (const line of createInterface({ input: qemu.stdout })) {
      const cells = /^measured (\w+,\d+,\d+,[\d.]+)$/.exec(line)?.[1].split(",");
      if (cells === undefined) log.push(line);
      else {
        done++;
        yield cells;
      }
    }
  } finally {
    qemu.kill();
  }
  if (done < runs.length) throw new InputError(`the guest made ${done} of ${runs.length} runs:\n${log.join("\n")}`);
}
