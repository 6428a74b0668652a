import { BugError } from "@faultcurve/core";

/** What must hold of a result, in words, and whether it does. */
export type Laws = Readonly<Record<string, boolean>>;

export function breach(law: string, subject: string, found: object): BugError {
  return new BugError(`${subject} breaks the law "${law}" with ${JSON.stringify(found)}`);
}

export function requireLaws(laws: Laws, subject: string, found: object): void {
  const broken = Object.keys(laws).find((law) => !laws[law]);
  if (broken !== undefined) throw breach(broken, subject, found);
}
