import { countersBelow, countersBetween, lastOf, type Triplet } from "../index/triplet.ts";
import type { BlockDistribution, CyclicDistribution, Distribution } from "./distribution.ts";
import type { Range } from "./range.ts";

/**
 * How one node stores its share of a distributed dimension: in consecutive slots, in element order,
 * with no room left for the template cells that the array skips. Sections share their parent's packing.
 */
export interface Packing {
  /** Ghost cells included. */
  readonly slots: number;
  readonly key: string;
  /** For a cell that has an element of the array, and that this node owns or has a ghost cell for. */
  slotOf(cell: number): number;
  /** Whether all the cells have slots here, evenly spaced. */
  isRun(cells: Triplet): boolean;
}

export function pack(range: Range, distribution: Distribution, coordinate: number): Packing {
  return distribution.kind === "block"
    ? packBlock(range, distribution, coordinate)
    : packCyclic(range, distribution, coordinate);
}

function packBlock(range: Range, distribution: BlockDistribution, coordinate: number): Packing {
  const owned = distribution.clip(coordinate, range.cellsOf());
  const [below, above] = owned.count > 0 ? range.ghosts : [0, 0];
  const kept = countersBetween(countersBelow(range.extent), owned.first - below, lastOf(owned) + above);
  const slotOf = (cell: number): number => (cell - range.firstCell) / range.cellStep - kept.first;
  const isKept = (cell: number): boolean => slotOf(cell) >= 0 && slotOf(cell) < kept.count;
  return {
    slots: kept.count,
    key: `${range.key}g${range.ghosts}`,
    slotOf,
    isRun: (cells) => isKept(cells.first) && isKept(lastOf(cells)),
  };
}

function packCyclic(range: Range, distribution: CyclicDistribution, coordinate: number): Packing {
  const skipped = distribution.ownedBelow(coordinate, range.firstCell);
  const ownedBefore = (element: number): number =>
    range.cellStep === 1
      ? distribution.ownedBelow(coordinate, range.firstCell + element) - skipped
      : distribution.countOn(coordinate, range.cellsOf(countersBelow(element)));
  return {
    slots: ownedBefore(range.extent),
    key: range.key,
    slotOf: (cell) => ownedBefore((cell - range.firstCell) / range.cellStep),
    isRun: (cells) => distribution.ownerOf(cells.first) === coordinate && distribution.isRun(cells),
  };
}
