import { InputError, UsageError } from "@faultcurve/core";
import { DEFAULT_SEED, isVariable } from "@faultcurve/engine";
import {
  csvLines,
  describeSearch,
  formatOfFile,
  jsonRows,
  SEARCH_COLUMNS,
  type SearchResult,
  searchRows,
  stepsFigure,
  writeFigureFile,
  writeFigures,
} from "@faultcurve/report";
import { checkOptions, searchForAnomaly, USUAL_STRINGS } from "@faultcurve/runner";
import { toLook } from "../../options/figures.ts";
import { countFlag, toSweepOptions } from "../../options/sweeping.ts";
import { note, print, reportFailure, showProgress } from "../../terminal.ts";
import type { AnomalyFlags } from "./options.ts";

/** What `all` and shares mean in --frames, where there is no trace to count the pages of. */
const ALL_FRAMES = 24;

/** Returns whether an anomaly was found. */
export async function search(flags: AnomalyFlags): Promise<boolean> {
  const { policies, seed = DEFAULT_SEED } = toSweepOptions(flags);
  if (!policies) throw new UsageError("--search needs a --policy, such as fifo or ./mine.ts");
  const stray = (["warmup", "seeds"] as const).find((name) => flags[name] !== undefined);
  if (stray) throw new UsageError(`--${stray} does not go with --search`);
  const strings = countFlag("strings", flags.strings) ?? USUAL_STRINGS;
  if (strings < 1) throw new UsageError("--strings must be 1 or more");
  const look = toLook(flags);
  const { choices, frames } = await checkOptions({ policies, seed, frames: flags.frames });
  const fixed = choices.map((choice) => {
    if (isVariable(choice))
      throw new UsageError(`${choice.label} has no fixed size, so Belady's anomaly does not apply`);
    return choice;
  });

  const results = fixed.flatMap((choice): SearchResult[] => {
    const onProgress = (share: number): void => showProgress(choice.label, share);
    try {
      return [searchForAnomaly(choice, { strings, seed, frames: frames && [...frames(ALL_FRAMES)], onProgress })];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reportFailure(`${choice.label} failed ${error.message}`);
      return [];
    }
  });

  const tables = results.flatMap(({ witness }) => witness?.tables ?? []);
  if (flags.out && tables.length > 0) {
    if (formatOfFile(flags.out)) await writeFigureFile(flags.out, stepsFigure(tables, look), { onNote: note });
    else await writeFigures(flags.out, [stepsFigure(tables, look)], { onNote: note });
    note(`Wrote ${flags.out}`);
  }
  if (flags.csv || flags.json) {
    for (const result of results) if (!result.witness) note(describeSearch(result));
    const rows = results.flatMap(searchRows);
    await print(flags.csv ? [csvLines([SEARCH_COLUMNS, ...rows])] : jsonRows(SEARCH_COLUMNS, rows));
  } else if (results.length > 0) {
    await print(results.map((result) => describeSearch(result, process.stdout.columns || undefined)).join("\n\n\n"));
  }
  return tables.length > 0;
}
