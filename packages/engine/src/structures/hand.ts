/** The frame after `frame`, round the ring. */
export function after(frame: number, frames: number): number {
  return frame + 1 === frames ? 0 : frame + 1;
}
