/** A file that a report carries, to show or to download. */
export interface Attachment {
  name: string;
  /** Text, or base64 if `binary`. */
  content: string;
  binary?: boolean;
}
