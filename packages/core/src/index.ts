export {
  closestName,
  fileError,
  InputError,
  messageOf,
  optionError,
  printable,
  quote,
  UsageError,
  unknownName,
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
  type Values,
} from "./option.ts";
export { choice, count, list, real, text, toggle } from "./option-kinds.ts";
export { Random, scramble } from "./random.ts";
export {
  countOf,
  DEFAULT_PAGE_SIZE,
  formatBytes,
  formatCount,
  isPowerOfTwo,
  parsePageSize,
  parseSize,
} from "./units.ts";
