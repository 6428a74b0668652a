import { count, real } from "@faultcurve/core";
import { defineWorkload, pages, references, writes } from "./workload.ts";

export const phases = defineWorkload({
  name: "phases",
  describe: "a locality of neighbouring pages, which moves to a random place at each phase",
  parameters: {
    references,
    pages,
    locality: count("The pages in a locality", 1).or(50),
    phaseLength: count("The references in a phase", 1).or(10_000),
    noise: real("The share of references that go to any page", 0, 1).or(0),
    writes,
  },
  objection: (values) =>
    values.locality > values.pages ? `has a locality of ${values.locality} but only ${values.pages} pages` : undefined,
  start(values, random) {
    let first = 0;
    const next = (time: number): number => {
      if (time % values.phaseLength === 0) first = random.below(values.pages - values.locality + 1);
      return random.fraction() < values.noise ? random.below(values.pages) : first + random.below(values.locality);
    };
    return { length: values.references, next };
  },
});
