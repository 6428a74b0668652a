import { countOf, InputError, quote } from "@faultcurve/core";

/** The cause of a line that is no reference and no fault either. It is counted, and never stops the run. */
export const PROGRAM_OUTPUT = "the program's own output";

/** Stops at the first bad line, or counts them all. */
export class BadLines {
  private readonly skips: boolean;
  private readonly bad = { count: 0, first: "" };
  private readonly output = { count: 0, first: "" };

  constructor(skips: boolean) {
    this.skips = skips;
  }

  get count(): number {
    return this.bad.count + this.output.count;
  }

  add(lineNumber: number, cause: string, text: string): void {
    const tally = cause === PROGRAM_OUTPUT ? this.output : this.bad;
    if (tally === this.bad && !this.skips) {
      throw new InputError(`line ${lineNumber}: ${cause}: ${quote(text)}; --skip-bad-lines goes on`);
    }
    if (tally.count++ === 0) tally.first = `the first is line ${lineNumber}: ${quote(text)}`;
  }

  notes(): string[] {
    const { bad, output } = this;
    return [
      ...(bad.count > 0 ? [`skipped ${countOf(bad.count, "bad line")}; ${bad.first}`] : []),
      ...(output.count > 0 ? [`skipped ${countOf(output.count, "line")} of ${PROGRAM_OUTPUT}; ${output.first}`] : []),
    ];
  }
}
