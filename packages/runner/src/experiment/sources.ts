/** One trace at one page size. */
export interface TraceInput {
  name: string;
  /** In bytes, if the experiment gives one. */
  pageSize: number | undefined;
}
