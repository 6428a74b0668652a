export interface Load {
  cost: number;
  /** Neighbours with equal `traces` share one `reading` of them. */
  traces: string;
  reading: number;
}

/** Fills shards in turn up to `limit`, but leaves no later shard empty. Undefined if the loads do not fit. */
function fill(loads: readonly Load[], shards: number, limit: number): number[] | undefined {
  const owners: number[] = [];
  let shard = 1;
  let held = 0;
  for (const [at, { cost, traces, reading }] of loads.entries()) {
    const added = cost + (at > 0 && loads[at - 1].traces === traces ? 0 : reading);
    const neededLater = loads.length - at <= shards - shard;
    if (at > 0 && (held + added > limit || neededLater)) {
      shard++;
      held = cost + reading;
    } else held += added;
    if (shard > shards || held > limit) return undefined;
    owners.push(shard);
  }
  return owners;
}

/**
 * The shard, from 1, of each load. Shards are stretches of the list, so each reads few traces, and the cuts make the
 * costliest shard as cheap as stretches allow.
 */
export function partition(loads: readonly Load[], shards: number): number[] {
  let tooLow = -1;
  let enough = Math.ceil(loads.reduce((sum, { cost, reading }) => sum + cost + reading, 0) * 1.001);
  while (enough - tooLow > Math.max(1, enough * 1e-9)) {
    const middle = Math.floor((tooLow + enough) / 2);
    if (fill(loads, shards, middle)) enough = middle;
    else tooLow = middle;
  }
  return fill(loads, shards, enough) ?? [];
}
