import type { Descriptor } from "../../dad/descriptor.ts";
import { countersBelow } from "../../index/triplet.ts";

/** Elements are numbered from 0. */
interface Side {
  readonly extent: number;
  readonly first: number;
  readonly count: number;
  readonly step: number;
}

/** The elements of an array that this node owns, if they are one block. Most that an inspector meets lie there. */
export class OwnBlock {
  private readonly sides: Side[] = [];
  /** Of the block's first element, in entries of the heap. */
  private readonly origin: number;

  constructor(array: Descriptor) {
    const { layout, storage, type, machine } = array;
    const coordinates = layout.group.coordinatesOf(machine.rank);
    let { address } = storage;
    layout.ranges.forEach((range, n) => {
      const { distribution, extent } = range;
      const coordinate = distribution && coordinates?.[layout.group.dimensions.indexOf(distribution.dimension)];
      const own =
        distribution?.kind === "block" ? distribution.clip(coordinate ?? 0, range.cellsOf()) : countersBelow(extent);
      const placement =
        coordinates && distribution?.kind !== "cyclic" && own.count > 0 ? array.locate(n, own) : undefined;
      address += placement?.offset ?? 0;
      this.sides.push({
        extent,
        first: own.first,
        count: placement ? own.count : 0,
        step: (placement?.step ?? 0) / type.kind,
      });
    });
    this.origin = address / type.kind;
  }

  /**
   * Writes each element's index in the heap into `slots`, from `start` on. Returns the slots that are left, of the
   * elements outside the block, and moves their positions to the front.
   */
  place(positions: Float64Array, slots: Int32Array, start: number): number[] {
    const { origin, sides } = this;
    const { first, count, step } = sides[0];
    const isVector = sides.length === 1;
    const left: number[] = [];
    for (let k = 0; k < positions.length; k++) {
      const position = positions[k];
      const along = position - first;
      const index = !isVector ? this.indexAt(position) : along >= 0 && along < count ? origin + along * step : -1;
      if (index >= 0) slots[start + k] = index;
      else positions[left.push(start + k) - 1] = position;
    }
    return left;
  }

  /** It is -1 outside the block. */
  private indexAt(position: number): number {
    let index = this.origin;
    for (let n = 0, rest = position; n < this.sides.length; n++) {
      const { extent, first, count, step } = this.sides[n];
      const further = Math.floor(rest / extent);
      const along = rest - further * extent - first;
      if (along < 0 || along >= count) return -1;
      index += along * step;
      rest = further;
    }
    return index;
  }
}
