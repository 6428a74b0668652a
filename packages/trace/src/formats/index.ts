import { unknownName } from "@faultcurve/core";
import type { Format } from "../format.ts";
import { arc } from "./arc.ts";
import { champsim } from "./champsim.ts";
import { classic } from "./classic.ts";
import { csv } from "./csv.ts";
import { dinero } from "./dinero.ts";
import { drcachesim } from "./drcachesim.ts";
import { fct } from "./fct.ts";
import { lackey } from "./lackey.ts";
import { lcs } from "./lcs.ts";
import { loadStore } from "./load-store.ts";
import { msr } from "./msr.ts";
import { oracleGeneral } from "./oracle-general.ts";
import { pages } from "./pages.ts";
import { pin } from "./pin.ts";
import { spc } from "./spc.ts";
import { typedString } from "./string.ts";

/** The first that fits is taken. So the unmistakable come first, and a table's header outranks the shape of its rows. */
export const FORMATS: readonly Format[] = [
  fct,
  lcs,
  oracleGeneral,
  champsim,
  lackey,
  drcachesim,
  msr,
  spc,
  csv,
  classic,
  loadStore,
  pin,
  dinero,
  arc,
  pages,
  typedString,
];

export function formatNamed(name: string): Format {
  const wanted = name.toLowerCase();
  const format = wanted === "tsv" ? csv : FORMATS.find((known) => known.name.toLowerCase() === wanted);
  if (format) return format;
  throw unknownName(
    "format",
    name,
    FORMATS.map((known) => known.name),
  );
}
