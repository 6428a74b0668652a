// What Linux's two ways of reclaiming share.

/** Reclaim looks at the pages divided by 2 to this power, and at twice as many each time that is not enough. */
export const FIRST_PRIORITY = 12;

/** The kernel's SWAP_CLUSTER_MAX. */
export const BATCH = { about: "the frames that a reclaim tries to free", default: 32, min: 1, max: 2 ** 20 };
