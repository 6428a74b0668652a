import { countOf, formatCount, formatPercent, parseNumber } from "@faultcurve/core";
import { POLICIES, type Policy, usualName, VARIABLE_POLICIES } from "@faultcurve/engine";

type Parameter = NonNullable<Policy["parameters"]>[string];

/** The built-in policies that papers do not write as their name in capitals. */
const TITLES: Partial<Record<string, string>> = {
  aging: "Aging",
  "clock-pro": "CLOCK-Pro",
  "enhanced-clock": "Enhanced CLOCK",
  linux: "Linux",
  random: "Random",
  "second-chance": "Second chance",
  "two-list": "Two-list",
  "w-tinylfu": "W-TinyLFU",
  "working-set": "Working set",
  wsclock: "WSClock",
};

const PROGRAMS: Partial<Record<string, string>> = {
  caffeine: "Caffeine",
  jiang: "Jiang's code",
  libcachesim: "libCacheSim",
};

/** The parameters of built-in policies that would read badly as `key = value`. Shares are percentages anyway. */
const SPELLINGS: Partial<Record<string, (value: string) => string>> = {
  as: (who) => `as in ${PROGRAMS[who.toLowerCase()] ?? who}`,
  bits: (bits) => countOf(Number(bits), "bit"),
  evict: (how) => (how === "paper" ? "evicts as in its paper" : `evicts ${how}`),
  feed: (when) => `fed at each ${when}`,
  fill: (queue) => `fills ${queue} queue`,
  lambda: (rate) => `λ = ${rate}`,
  "load-bit": (bit) => `R = ${bit} on load`,
  queues: (queues) => countOf(Number(queues), "queue"),
  remember: (flag) => (flag === "0" ? "forgets counts" : "keeps counts"),
  round: (way) => `rounded ${way}`,
  target: (kind) => `${kind} target`,
};

/** `parameter` is its declaration, where that is known. */
function spell(key: string, typed: string, parameter?: Parameter): string {
  const number = parseNumber(typed);
  const words = key
    .replaceAll("-", " ")
    .replace(/\bhir\b/, "HIR")
    .replace(/^(in|out)$/, "K$1");
  if (number === undefined || !parameter || "choices" in parameter) return `${words} = ${typed}`;
  if (parameter.time && key === "window") return `τ = ${formatCount(number)}`;
  if (!parameter.fractional) {
    return parameter.max === 1 ? `${number === 0 ? "no " : ""}${words}` : `${words} = ${formatCount(number)}`;
  }
  return `${words} = ${parameter.max <= 1 || key === "out" ? formatPercent(number, 10) : formatCount(number)}`;
}

const pairsIn = (settings: readonly string[]): string[][] =>
  settings.map((pair) => pair.split(/=(.*)/, 2).map((part) => part.trim()));

const withRemarks = (title: string, remarks: readonly string[]): string =>
  remarks.length > 0 ? `${title} (${remarks.join(", ")})` : title;

const titleOf = (name: string): string => TITLES[name] ?? name.toUpperCase();

function fixedName({ name, parameters = {} }: Policy, settings: readonly string[]): string {
  const given = new Map(pairsIn(settings).map(([key, value = ""]) => [key, value]));
  // LRU-K is known by its K.
  const title = name === "lru-k" ? `LRU-${given.get("k") ?? parameters.k.default}` : titleOf(name);
  const remarks = [...given]
    .filter(([key]) => name !== "lru-k" || key !== "k")
    .map(([key, value]) => SPELLINGS[key]?.(`${parseNumber(value) ?? value}`) ?? spell(key, value, parameters[key]));
  return withRemarks(title, remarks);
}

/** A list of values only chooses the points of the curve, so it is told where nothing else sets two apart. */
function variableNames(name: string, settings: readonly string[]): string[] {
  if (settings.length === 0) return [titleOf(name)];
  const [[key, values = ""]] = pairsIn([settings.join(":")]);
  const single = parseNumber(values);
  const shown = single === undefined || values.endsWith("%") ? values : formatCount(single);
  const full = withRemarks(titleOf(name), [`${key === "window" ? "τ" : key} = ${shown}`]);
  return single === undefined ? [titleOf(name), full] : [full];
}

/** From the label alone, which is all that saved results keep of a user's policy. */
function ownNames(label: string): string[] {
  const [, path, settings] = /^(.+?)\.[cm]?[jt]s(?::(.*))?$/i.exec(label) ?? /^([^:=]+):(.*=.*)$/.exec(label) ?? [];
  if (path === undefined) return [];
  const remarks = pairsIn(settings?.split(":") ?? []).map(([key, value = ""]) => `${key} = ${value}`);
  const steps = path.split(/[\\/]/).filter((step) => !/^\.*$/.test(step));
  const stem = steps.at(-1) ?? path;
  const passesForOurs = [...POLICIES, ...VARIABLE_POLICIES].some(({ name }) =>
    [name, titleOf(name).toLowerCase()].includes(usualName(stem)),
  );
  const own = passesForOurs ? ["custom", ...remarks] : remarks;
  return steps.map((_, more) => withRemarks(steps.slice(-1 - more).join("/"), own));
}

/** What a reader might call a policy that was typed so: the best first, then longer ones, and last the label itself. */
export function policyNames(label: string): string[] {
  const [typed, ...settings] = label.split(":");
  const name = usualName(typed);
  const policy = POLICIES.find((known) => known.name === name);
  const variable = VARIABLE_POLICIES.some((known) => known.name === name);
  const names = policy ? [fixedName(policy, settings)] : variable ? variableNames(name, settings) : ownNames(label);
  // Of two spellings of one policy, the usual one keeps the plain name.
  const respelt = (policy || variable) && label !== name ? [`${names[0]} [${label}]`] : [];
  return [...names, ...respelt, label];
}
