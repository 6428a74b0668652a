/** A policy's parameters. Each kind of lane reads those that it has. */
export class Settings {
  /** The references between two ticks, or 0 if there is no timer. */
  tick: i32 = 0;
  /** Whether the reference that loads a page sets R. */
  loadBit: bool = true;
  bits: i32 = 0;
  seed: u32 = 0;
}
