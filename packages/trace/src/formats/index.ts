import { unknownName } from "../errors.ts";
import type { Format } from "../format.ts";
import { classic } from "./classic.ts";
import { lackey } from "./lackey.ts";
import { pages } from "./pages.ts";

export const FORMATS: readonly Format[] = [lackey, classic, pages];

export function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known.name === name);
  if (format) return format;
  throw unknownName(
    "format",
    name,
    FORMATS.map((known) => known.name),
  );
}
