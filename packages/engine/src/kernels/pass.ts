/**
 * Work on a trace that stops after each block, and yields the time that it has reached. Passes that take turns share
 * one reading of a streamed trace.
 */
export type Pass<Result> = Generator<number, Result, void>;

/** Runs a pass alone, to its end. */
export function finish<Result>(pass: Pass<Result>): Result {
  for (;;) {
    const step = pass.next();
    if (step.done) return step.value;
  }
}
