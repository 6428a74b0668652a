/** The frame after `frame`, round the ring. */
export function after(frame: number, frames: number): number {
  return frame + 1 === frames ? 0 : frame + 1;
}

/** The frame with the lowest key, and among equals the first that a hand at `hand` would meet. */
export function lowestFrom(hand: number, frames: number, keyOf: (frame: number) => number): number {
  let lowest = hand;
  let lowestKey = keyOf(hand);
  for (let frame = after(hand, frames); frame !== hand; frame = after(frame, frames)) {
    const key = keyOf(frame);
    if (key >= lowestKey) continue;
    lowest = frame;
    lowestKey = key;
  }
  return lowest;
}
