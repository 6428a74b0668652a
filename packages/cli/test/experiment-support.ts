import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { newFolder } from "../../trace/test/support.ts";
import { BELADY, faultcurve, rowsOf } from "./support.ts";

/** Keeps a test from drawing figures that it does not look at. */
export const NO_FIGURES = "figures: []\n";

/** A FIFO of the user's. The statements given run when a memory is made, and at each eviction. */
export const userFifo = ({ onCreate = "", onVictim = "" } = {}) => `
  export default {
    name: "mine",
    create(mmu) {
      ${onCreate};
      let next = 0;
      return { hit() {}, victim() { ${onVictim}; return next++ % mmu.frames; } };
    },
  };`;

/** A folder with these files and Belady's string in `belady.txt`. */
export function project(files, cwd = newFolder()) {
  const write = (name, content) => {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), content);
  };
  for (const [name, content] of Object.entries({ "belady.txt": BELADY, ...files })) write(name, content);
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  const filesUnder = (folder) =>
    readdirSync(join(cwd, folder), { recursive: true })
      .filter((name) => statSync(join(cwd, folder, name)).isFile())
      .sort();
  return {
    cwd,
    write,
    read,
    filesUnder,
    call: (line, options = {}) => faultcurve(Array.isArray(line) ? line : line.split(" "), { cwd, ...options }),
    rows: (folder = "results/e") => rowsOf(read(join(folder, "curves.csv"))),
    /** Every file of a results folder but its store. */
    results: (folder = "results/e") =>
      Object.fromEntries(
        filesUnder(folder)
          .filter((name) => !name.startsWith(".store") && !name.endsWith(".tmp"))
          .map((name) => [name, readFileSync(join(cwd, folder, name), "latin1")]),
      ),
  };
}

export async function until(what, holds) {
  for (const deadline = Date.now() + 60_000; !holds(); await sleep(100)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting until ${what}`);
  }
}

/** How many points a run computed, and how many it took from the store. */
export function tallyOf({ stdout, stderr }) {
  const [, ...counts] = /Computed ([\d,]+) points?; ([\d,]+) came/.exec(stdout) ?? [];
  if (counts.length === 0) throw new Error(`no tally in:\n${stdout}${stderr}`);
  return counts.map((count) => Number(count.replaceAll(",", "")));
}
