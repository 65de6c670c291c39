// A distributed array that stands for a whole copy of itself, until the current frame is left.
import type { Descriptor } from "../dad/descriptor.ts";
import type { Storage } from "../dad/storage.ts";
import { lastOf, type Triplet } from "../index/triplet.ts";
import type { Site } from "../site.ts";
import { type Intent, replicated } from "./arguments.ts";

/** About as many bytes are copied in the time that one element takes to go from node to node. */
const BYTES_PER_MESSAGE = 1000;
export const FEWEST_ITERATIONS = 2000;
/** Beyond this, the memory matters more than the time. */
const MOST_BYTES = 2 ** 26;

export function borrow(site: Site, array: Descriptor, intent: Intent): void {
  const { type, layout, storage } = array;
  if (!array.exists || !array.distributed) return;
  const copy = replicated(site, array, intent);
  array.describe(type, copy.layout, copy.storage);
  site.machine.heap.onRelease(() => array.describe(type, layout, storage));
}

/** `trips` are those of some serial loops, one inside the other. All nodes decide alike. */
export function borrowIfWorthwhile(site: Site, trips: readonly number[], arrays: readonly Descriptor[]): void {
  const iterations = trips.reduce((product, count) => product * Math.max(0, count), 1);
  if (iterations < FEWEST_ITERATIONS || site.machine.everyone.size === 1) return;
  const spread = arrays.filter((array) => array?.exists && array.distributed);
  const bytes = spread.reduce((total, { size, type }) => total + size * type.size, 0);
  // Two dummies for one array would each get a copy of their own.
  const areDistinct = spread.every((one, n) =>
    spread.slice(0, n).every((other) => areApart(one.storage, other.storage)),
  );
  if (!areDistinct || bytes > Math.min(MOST_BYTES, iterations * BYTES_PER_MESSAGE)) return;
  for (const array of spread) borrow(site, array, "inout");
}

/** Addresses would tell more, but not the same on every node. */
function areApart(one: Storage, other: Storage): boolean {
  if ((one.lineage?.storage ?? one) !== (other.lineage?.storage ?? other)) return true;
  const [ours, theirs] = [one, other].map(({ cutFrom, lineage }) =>
    cutFrom?.ranges === lineage?.layout.ranges ? cutFrom?.subscripts.map(endsOf) : undefined,
  );
  if (!ours || !theirs) return false;
  return ours.some(([low, high], n) => high < theirs[n][0] || theirs[n][1] < low);
}

function endsOf(subscript: number | Triplet): [low: number, high: number] {
  const ends = typeof subscript === "number" ? [subscript] : [subscript.first, lastOf(subscript)];
  return [Math.min(...ends), Math.max(...ends)];
}
