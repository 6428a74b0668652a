import { count } from "@faultcurve/core";
import { defineWorkload, pages, references, writes } from "./workload.ts";

export const loop = defineWorkload({
  name: "loop",
  describe: "all the pages in order, again and again",
  parameters: { references, pages, writes },
  start: (values) => ({ length: values.references, next: (time) => time % values.pages }),
});

export const scan = defineWorkload({
  name: "scan",
  describe: "one pass that never returns to a page",
  parameters: {
    references,
    touches: count("References to a page before the next", 1).or(1),
    writes,
  },
  start: (values) => ({ length: values.references, next: (time) => Math.floor(time / values.touches) }),
});

export const uniform = defineWorkload({
  name: "uniform",
  describe: "every page equally likely",
  parameters: { references, pages, writes },
  start: (values, random) => ({ length: values.references, next: () => random.below(values.pages) }),
});
