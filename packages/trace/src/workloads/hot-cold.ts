import { real } from "@faultcurve/core";
import { defineWorkload, pages, references, writes } from "./workload.ts";

export const hotCold = defineWorkload({
  name: "hot-cold",
  describe: "a few hot pages take most references",
  parameters: {
    references,
    pages,
    hotPages: real("The share of pages that are hot", 0, 1).or(0.2),
    hotReferences: real("The share of references that go to hot pages", 0, 1).or(0.8),
    writes,
  },
  objection(values) {
    const hot = Math.round(values.pages * values.hotPages);
    return hot === 0 || hot === values.pages ? "needs at least one hot page and one cold page" : undefined;
  },
  start(values, random) {
    const hot = Math.round(values.pages * values.hotPages);
    const next = (): number =>
      random.fraction() < values.hotReferences ? random.below(hot) : hot + random.below(values.pages - hot);
    return { length: values.references, next };
  },
});
