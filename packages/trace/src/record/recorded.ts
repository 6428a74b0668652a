/** One program's trace, once it is written. */
export interface Recorded {
  path: string;
  references: number;
  pages: number;
  pageSize: number;
}
