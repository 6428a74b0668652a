/**
 * The points worth drawing. Within each sliver of the axis, only the first, last, lowest and highest can be seen,
 * so steps and spikes survive. `position` maps an index to its place on the axis, from 0 to 1.
 */
export function visibleIndexes(
  values: ArrayLike<number>,
  position: (index: number) => number,
  slivers = 600,
): number[] {
  const kept: number[] = [];
  for (let first = 0, last = 0; first < values.length; first = ++last) {
    const sliver = Math.floor(position(first) * slivers);
    let lowest = first;
    let highest = first;
    while (last + 1 < values.length && Math.floor(position(last + 1) * slivers) === sliver) {
      last++;
      if (values[last] < values[lowest]) lowest = last;
      if (values[last] > values[highest]) highest = last;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last]));
  }
  return kept;
}
