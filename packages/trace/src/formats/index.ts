import type { Format } from "../format.ts";
import { classic } from "./classic.ts";
import { lackey } from "./lackey.ts";
import { pages } from "./pages.ts";

export const FORMATS: readonly Format[] = [lackey, classic, pages];
