import type { Policy } from "../policy.ts";
import { clock } from "./clock.ts";

/** Tanenbaum describes it as a queue whose referenced pages go to the back. Clock's ring picks the same victims. */
export const secondChance: Policy = {
  ...clock,
  name: "second-chance",
  summary: "as clock: the oldest page with R clear, sending the others to the back",
  source: "Tanenbaum, Modern Operating Systems",
};
