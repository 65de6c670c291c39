/** When loops wait, and for how long. No choice of these changes a result. */
export interface Limits {
  /** A loop whose memory fits in this much runs at once, if no other waits. */
  readonly fittingBytes: number;
  /** A shorter loop is taken to fit. */
  readonly fewestIterations: number;
  /** For the strips between the foremost loop and the hindmost. */
  readonly windowBytes: number;
  /** The same, as a share of a node's block. Its ends grow that wide, and run in narrow strips. */
  readonly mostLag: number;
  readonly mostLoops: number;
  /** The share of a loop that is run for a message. Beyond it, all loops are finished instead. */
  readonly mostWanted: number;
  /** The memory that all loops together touch in one round. */
  readonly roundBytes: number;
  readonly mostRounds: number;
  /** What a loop that overwrites its own operands computes at a time. */
  readonly stripBytes: number;
}

export const CACHE_LINE = 64;
export const STRIP_BYTES = 2 ** 16;
/** Of the second-level caches that the limits were tuned for. A host that cannot tell has the least. */
const CACHE_BYTES = { least: 2 ** 20, most: 2 ** 22 };

export function limitsFor(cacheBytes = 0): Limits {
  const bytes = Math.max(CACHE_BYTES.least, Math.min(CACHE_BYTES.most, cacheBytes));
  return {
    fittingBytes: bytes,
    fewestIterations: 2 ** 13,
    windowBytes: bytes,
    mostLag: 1 / 8,
    mostLoops: 32,
    mostWanted: 1 / 3,
    roundBytes: bytes / 4,
    mostRounds: Number.POSITIVE_INFINITY,
    stripBytes: STRIP_BYTES,
  };
}

/** For a scrambled run. Even the smallest loops wait and run in strips, so that any program tests that. */
export function eagerLimits(seed: number): Limits {
  const pick = (count: number): number => Math.abs(seed) % count;
  return {
    fittingBytes: 0,
    fewestIterations: 0,
    windowBytes: Number.POSITIVE_INFINITY,
    mostLag: Number.POSITIVE_INFINITY,
    mostLoops: 4 + pick(23),
    mostWanted: pick(3) === 0 ? 1 / 2 : 1,
    roundBytes: 1,
    mostRounds: 2 + pick(7),
    stripBytes: 1 + 8 * pick(5),
  };
}
