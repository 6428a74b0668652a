export { summariseCosts } from "./slowdown.ts";
