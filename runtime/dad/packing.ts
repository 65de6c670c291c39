import { floorModulo } from "../index/integers.ts";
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
  const ends = [kept.first, kept.first + kept.count - 1].map((element) => range.firstCell + element * range.cellStep);
  const [low, high] = kept.count > 0 ? [Math.min(...ends), Math.max(...ends)] : [1, 0];
  return {
    slots: kept.count,
    key: `${range.key}g${range.ghosts}`,
    slotOf,
    isRun({ first, step, count }) {
      const last = first + step * (count - 1);
      return first >= low && first <= high && last >= low && last <= high;
    },
  };
}

function packCyclic(range: Range, distribution: CyclicDistribution, coordinate: number): Packing {
  if (distribution.blockSize === 1 && range.cellStep === 1) return packOneByOne(range, distribution.cycle, coordinate);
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

/** Plain CYCLIC, which factorisations ask about at every step. */
function packOneByOne(range: Range, cycle: number, coordinate: number): Packing {
  const origin = range.firstCell + floorModulo(coordinate - range.firstCell, cycle);
  const slotOf = (cell: number): number => Math.ceil((cell - origin) / cycle) + 0;
  return {
    slots: slotOf(range.firstCell + range.extent),
    key: range.key,
    slotOf,
    isRun: ({ first, step, count }) => (first - origin) % cycle === 0 && (count === 1 || step % cycle === 0),
  };
}
