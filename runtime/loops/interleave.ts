// Under CYCLIC(n) a node has a run for each place in the block, and in memory those runs alternate.
// Joined into one they are dense, so the kernel passes over memory once, with its SIMD loop.
import { sizeOf, type Triplet, turnsOf } from "../index/triplet.ts";
import { type IndexRun, LONGEST_PATTERN } from "../kernels/operand.ts";
import type { PlacedRun } from "../schedules/placement.ts";

export interface Interleaving {
  readonly run: IndexRun;
  /** Where each operand's elements lie, in the order of `run`. */
  readonly placed: readonly PlacedRun[];
}

/** `placements` has, for each operand that moves with the index, a place for each of `runs`. */
export function interleave(
  runs: readonly Triplet[],
  placements: readonly (readonly PlacedRun[])[],
): Interleaving | undefined {
  const turns = runs.length <= LONGEST_PATTERN ? turnsOf(runs) : undefined;
  if (!turns) return undefined;
  const order = [...runs.keys()].sort((a, b) => turns[a] - turns[b]);
  const { first, step } = runs[order[0]];
  const placed = placements.map((places) => joined(order.map((k) => places[k])));
  if (!placed.every((place) => place !== undefined)) return undefined;
  const pattern = order.map((k) => runs[k].first - first);
  return { run: { first, step, count: sizeOf(runs), pattern }, placed };
}

function joined(places: readonly PlacedRun[]): PlacedRun | undefined {
  const [start, next] = places;
  const step = next.offset - start.offset;
  const isEven = places.every(
    (place, turn) => place.offset === start.offset + turn * step && place.step === places.length * step,
  );
  return isEven ? { ...start, step } : undefined;
}
