// The layouts of results and working copies. All have lower bounds of 1 and no ghost cells.
import type { Descriptor } from "../../dad/descriptor.ts";
import { BlockDistribution } from "../../dad/distribution.ts";
import type { GridDimension } from "../../dad/group.ts";
import { Layout } from "../../dad/layout.ts";
import type { Machine } from "../../dad/machine.ts";
import { Range } from "../../dad/range.ts";
import { ceilDivide } from "../../index/integers.ts";

export function collapsedRange(extent: number): Range {
  return new Range(1, extent);
}

export function blockRange(extent: number, dimension: GridDimension, size = ceilDivide(extent, dimension.size)): Range {
  if (dimension.size === 1) return collapsedRange(extent);
  return new Range(1, extent, new BlockDistribution(dimension, Math.max(1, size)));
}

export function replicated({ everyone }: Machine, shape: readonly number[]): Layout {
  return new Layout(everyone, shape.map(collapsedRange));
}

/** Over all the nodes in dimension n, and collapsed in the others. */
export function inBlocks(machine: Machine, shape: readonly number[], n: number, size?: number): Layout {
  return withRange(replicated(machine, shape), n, blockRange(shape[n], machine.everyone.dimensions[0], size));
}

export function alignedWith({ layout: { group, ranges } }: Descriptor): Layout {
  return new Layout(
    group,
    ranges.map(
      ({ extent, distribution, firstCell, cellStep }) => new Range(1, extent, distribution, firstCell, cellStep),
    ),
  );
}

/** Whether a layout is the one that `alignedWith` gives, or as good. */
export function isAlignedWith(array: Descriptor, layout: Layout): boolean {
  const { group, ranges } = array.layout;
  const isSame = (range: Range, n: number): boolean => {
    const { lower, extent, distribution, firstCell, cellStep } = layout.ranges[n];
    const liesAlike =
      distribution === range.distribution && firstCell === range.firstCell && cellStep === range.cellStep;
    return lower === 1 && extent === range.extent && liesAlike;
  };
  const hasSameParts = layout.group === group && layout.ranges.length === ranges.length && ranges.every(isSame);
  return hasSameParts || alignedWith(array).key === layout.key;
}

export function withRange({ group, ranges }: Layout, n: number, range: Range): Layout {
  return new Layout(group, ranges.with(n, range));
}

/** Every node that has part of a line along dimension n has the element that stands for that line. */
export function withoutDimension({ group, ranges }: Layout, n: number): Layout {
  return new Layout(group, ranges.toSpliced(n, 1));
}

/** Of the longest dimensions the last, since cutting there leaves the columns whole. */
export function longestDimension(shape: readonly number[]): number {
  return shape.lastIndexOf(Math.max(...shape));
}

/** The section with `count` elements of dimension n, from element `first` on, counted from 0. */
export function slab<Array extends Descriptor>(array: Array, n: number, first: number, count: number): Array {
  const subscripts = array.layout.ranges.map(({ lower, extent }, dimension) =>
    dimension === n ? { first: lower + first, step: 1, count } : { first: lower, step: 1, count: extent },
  );
  return array.section(...subscripts) as Array;
}
