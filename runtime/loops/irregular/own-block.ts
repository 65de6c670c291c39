import type { Descriptor } from "../../dad/descriptor.ts";
import { countersBelow } from "../../index/triplet.ts";

interface Side {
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
      const { distribution, lower, extent } = range;
      const coordinate = distribution && coordinates?.[layout.group.dimensions.indexOf(distribution.dimension)];
      const own =
        distribution?.kind === "block" ? distribution.clip(coordinate ?? 0, range.cellsOf()) : countersBelow(extent);
      const placement =
        coordinates && distribution?.kind !== "cyclic" && own.count > 0 ? array.locate(n, own) : undefined;
      address += placement?.offset ?? 0;
      this.sides.push({
        first: lower + own.first,
        count: placement ? own.count : 0,
        step: (placement?.step ?? 0) / type.kind,
      });
    });
    this.origin = address / type.kind;
  }

  /**
   * Goes through a list of subscripts from element `from`, and writes the index in the heap of element k into entry k.
   * It stops at an element outside the block, and returns its number.
   */
  place(list: Int32Array, from: number, length: number): number {
    const { origin, sides } = this;
    const rank = sides.length;
    if (rank === 2) return this.placeInPlane(list, from, length);
    for (let k = from; k < length; k++) {
      let index = origin;
      for (let n = 0; n < rank; n++) {
        const { first, count, step } = sides[n];
        const along = list[k * rank + n] - first;
        if (along < 0 || along >= count) return k;
        index += along * step;
      }
      list[k] = index;
    }
    return length;
  }

  /** Several times faster, with the sides in registers. */
  private placeInPlane(list: Int32Array, from: number, length: number): number {
    const { origin, sides } = this;
    const { first: top, count: rows, step: down } = sides[0];
    const { first: left, count: columns, step: across } = sides[1];
    for (let k = from; k < length; k++) {
      const row = list[2 * k] - top;
      const column = list[2 * k + 1] - left;
      if (row < 0 || row >= rows || column < 0 || column >= columns) return k;
      list[k] = origin + row * down + column * across;
    }
    return length;
  }
}
