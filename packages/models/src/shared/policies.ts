import { count, dictionary, either, list, optionError, text, within } from "@faultcurve/core";
import { type AnyChoice, type Choice, chooseBuiltIn, DEFAULT_SEED, isVariable, mayBypass } from "@faultcurve/engine";
import { chooseFromFile, namesAFile } from "./policy-file.ts";

const parameterLists = dictionary("A policy", dictionary("Its parameters", list(text<number | string>("Values"))));

const policyEntry = either(
  text("Policies, such as fifo,aging:bits=4/8,./mine.ts", "fifo", "clock", "clock:load-bit=0").map((typed) =>
    typed.split(","),
  ),
  parameterLists.map((policies) =>
    Object.entries(policies).map(([name, parameters]) =>
      [name, ...Object.entries(parameters).map(([key, values]) => `${key}=${values.join("/")}`)].join(":"),
    ),
  ),
);

/** Its value has the labels of each entry apart, so that a mistake in one gets that entry's line. */
export const POLICY_LIST = list(policyEntry, { commasWithin: true }).with({ flag: "policy" });
export const SEED = count("For policies that draw random numbers", 0, 2 ** 31 - 1).with({ usual: `${DEFAULT_SEED}` });
export const WARMUP = count("References to simulate before counting starts");

type Entries = readonly (readonly string[])[];

/** One choice for each value of a list of parameters. A policy that draws random numbers gets the seed. */
export async function choosePolicies(entries: Entries, seed = DEFAULT_SEED, folder = "."): Promise<AnyChoice[]> {
  const byLabel = new Map<string, AnyChoice>();
  for (const [index, labels] of entries.entries()) {
    for (const label of labels.map((typed) => typed.trim())) {
      const choices = await within(["policies", index], () =>
        namesAFile(label) ? chooseFromFile(label, folder) : chooseBuiltIn(label),
      );
      for (const choice of choices) byLabel.set(choice.label, choice);
    }
  }
  return [...byLabel.values()].map((choice) =>
    isVariable(choice) || !choice.policy.seeded ? choice : { ...choice, seed },
  );
}

export async function chooseFixed(entries: Entries, seed?: number, folder?: string): Promise<Choice[]> {
  return (await choosePolicies(entries, seed, folder)).map((choice) => {
    if (isVariable(choice)) throw optionError("policies", `${choice.label} has no fixed size, which is needed here`);
    if (mayBypass(choice))
      throw optionError("policies", `${choice.label} may leave a faulting page out, and here it must be loaded`);
    return choice;
  });
}
