import { join } from "node:path";
import { protectInputs, writeAtomically } from "@faultcurve/trace";
import { type Presentation, rowsCsv } from "./presentation.ts";

/** All that a model has to show. */
export interface ModelOutput extends Presentation {
  /** One CSV file each. */
  tables: { suffix?: string; rows: readonly object[] }[];
}

/** Writes files whose names begin with `name`, and returns their names. The counts go first, so a figure cannot lose them. */
export async function writeModelOutput(
  folder: string,
  name: string,
  { tables }: ModelOutput,
  { inputs }: { inputs: readonly string[] },
): Promise<string[]> {
  const stemOf = ({ suffix }: { suffix?: string }): string => (suffix === undefined ? name : `${name}-${suffix}`);
  const files = tables.map((table) => `${stemOf(table)}.csv`);
  await protectInputs(
    files.map((file) => join(folder, file)),
    inputs,
  );
  for (const [at, { rows }] of tables.entries()) await writeAtomically(join(folder, files[at]), rowsCsv(rows));
  return files;
}
