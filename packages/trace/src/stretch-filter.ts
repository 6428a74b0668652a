import type { TraceBuilder } from "./builder.ts";
import { PageList } from "./page-list.ts";
import type { Stretch } from "./stretch.ts";

/** Passes the stretches of one trace through a builder's filters. */
export class StretchFilter {
  private readonly builder: TraceBuilder;
  private readonly pages = new PageList();

  constructor(builder: TraceBuilder) {
    this.builder = builder;
  }

  add(stretch: Stretch): void {
    this.pages.add(stretch);
    const { builder } = this;
    const { halves, spaces, labels } = this.pages.view();
    const { ids, flags, spaceNames } = stretch;
    let space = -1;
    for (let at = 0; at < ids.length; at++) {
      const id = ids[at];
      if (spaces[id] !== space) {
        space = spaces[id];
        builder.enter(spaceNames?.[space]);
      }
      if (labels.length > 0) builder.label(labels[id], flags[at]);
      else builder.page(halves[2 * id + 1], halves[2 * id], flags[at]);
    }
  }
}
