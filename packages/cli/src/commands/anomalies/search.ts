import { InputError, UsageError } from "@faultcurve/core";
import { DEFAULT_SEED } from "@faultcurve/engine";
import {
  chooseFixed,
  describeSearch,
  framesAsked,
  SEARCH_COLUMNS,
  type SearchResult,
  searchForAnomaly,
  searchRows,
  USUAL_STRINGS,
} from "@faultcurve/models";
import { stepsFigure, writeFigure } from "@faultcurve/report";
import type { Call } from "../../call.ts";
import { lookOf } from "../../figure-flags.ts";
import { note, print, printSheet, reportFailure, showProgress } from "../../terminal.ts";
import { ANOMALY_OPTIONS, OUTPUT_OPTIONS, SIMULATION_OPTIONS } from "./options.ts";

/** What `all` and shares mean in --frames, where there is no trace to count the pages of. */
const ALL_FRAMES = 24;

/** Returns whether an anomaly was found. */
export async function search(call: Call): Promise<boolean> {
  const { policies, seed = DEFAULT_SEED, frames: sizes } = call.read(SIMULATION_OPTIONS);
  const { strings = USUAL_STRINGS, ...flags } = call.read({ ...ANOMALY_OPTIONS, ...OUTPUT_OPTIONS });
  const frames = sizes === undefined ? undefined : [...framesAsked(sizes, ALL_FRAMES)];
  if (!policies) throw new UsageError("--search needs a --policy, such as fifo or ./mine.ts");
  const look = lookOf(call);
  const fixed = await chooseFixed(policies, seed);
  const results = fixed.flatMap((choice): SearchResult[] => {
    const onProgress = (share: number): void => showProgress(choice.label, share);
    try {
      return [searchForAnomaly(choice, { strings, seed, frames, onProgress })];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reportFailure(`${choice.label} failed ${error.message}`);
      return [];
    }
  });

  const tables = results.flatMap(({ witness }) => witness?.tables ?? []);
  if (flags.out && tables.length > 0) {
    await writeFigure(flags.out, stepsFigure(tables, look), { onNote: note });
    note(`Wrote ${flags.out}`);
  }
  if (flags.csv || flags.json) {
    for (const result of results) if (!result.witness) note(describeSearch(result));
    await printSheet({ name: "search", columns: SEARCH_COLUMNS, rows: () => results.flatMap(searchRows) }, flags);
  } else if (results.length > 0) {
    await print(results.map((result) => describeSearch(result, process.stdout.columns || undefined)).join("\n\n\n"));
  }
  return tables.length > 0;
}
