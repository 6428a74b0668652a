export interface ReadOptions {
  /** What to call the trace in results. Default: the file's name. */
  name?: string;
  /** Default: recognised by content. */
  format?: string;
  /** A power of two, in bytes or as text such as `64K`. Default 4 KiB. */
  pageSize?: number | string;
}
