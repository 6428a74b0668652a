export { formatSteps, type StepNotation } from "./notations.ts";
