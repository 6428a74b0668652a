export {
  BugError,
  Complaint,
  closestName,
  fileError,
  InputError,
  inside,
  type KeyPath,
  keysIn,
  messageOf,
  type Naming,
  optionError,
  printable,
  quote,
  requireKnown,
  UsageError,
  unknownName,
  within,
} from "./errors.ts";
export { groupBy } from "./group-by.ts";
export {
  flagOf,
  type Given,
  helpOf,
  isMapping,
  Option,
  type Options,
  parseOptions,
  pick,
  refuse,
  schemaOf,
  type Values,
} from "./option.ts";
export {
  checkedText,
  choice,
  count,
  dictionary,
  either,
  list,
  mapping,
  real,
  text,
  time,
  toggle,
} from "./option-kinds.ts";
export { Random, scramble } from "./random.ts";
export { spread } from "./spread.ts";
export { formatTime, parseTime } from "./time.ts";
export {
  countOf,
  DEFAULT_PAGE_SIZE,
  formatBytes,
  formatCount,
  formatMean,
  formatPercent,
  parseNumber,
  parsePageSize,
  parseSize,
} from "./units.ts";
