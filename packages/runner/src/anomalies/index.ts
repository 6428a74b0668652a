export { gatherEvidence } from "./evidence.ts";
export { searchForAnomaly, USUAL_STRINGS } from "./search.ts";
