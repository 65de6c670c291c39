// DISTRIBUTE: the formats of a template's dimensions, and the layout that they give on a grid.
import { RuntimeError } from "../fortran/errors.ts";
import { ceilDivide } from "../index/integers.ts";
import { BlockDistribution, CyclicDistribution, type Distribution } from "./distribution.ts";
import type { GridDimension, Group } from "./group.ts";
import { Layout } from "./layout.ts";
import { Range } from "./range.ts";

export interface Format {
  readonly range: Range;
  /** Equal for formats that deal out equal ranges alike: n for BLOCK(n), and -n for CYCLIC(n). */
  readonly key: string | number;
  /** Absent for `*`, which uses no dimension of the grid. */
  readonly over?: (dimension: GridDimension) => Distribution;
}

export function collapsed(lower: number, upper: number): Format {
  return { range: Range.collapsed([lower, upper]), key: "*" };
}

/** Blocks grow past `size` where they must, as on a grid that was shrunk to fit the nodes. */
export function block(lower: number, upper: number, size = 1): Format {
  const range = Range.collapsed([lower, upper]);
  checkSize("BLOCK", size);
  return {
    range,
    key: size,
    over: (dimension) => new BlockDistribution(dimension, Math.max(size, ceilDivide(range.extent, dimension.size))),
  };
}

export function cyclic(lower: number, upper: number, size = 1): Format {
  checkSize("CYCLIC", size);
  return {
    range: Range.collapsed([lower, upper]),
    key: -size,
    over: (dimension) => new CyclicDistribution(dimension, size),
  };
}

/** On a shrunk grid, neighbouring blocks are joined. */
export function genBlock(lower: number, upper: number, sizes: readonly number[]): Format {
  const range = Range.collapsed([lower, upper]);
  const starts = [0];
  for (const size of sizes) starts.push(starts[starts.length - 1] + size);
  if (sizes.some((size) => size < 0) || starts[sizes.length] < range.extent) {
    throw new RuntimeError(`the GEN_BLOCK sizes ${sizes.join(", ")} do not cover ${range.extent} elements`);
  }
  const startOn = (coordinate: number, { size }: GridDimension): number =>
    starts[size >= sizes.length ? Math.min(coordinate, sizes.length) : Math.floor((coordinate * sizes.length) / size)];
  return {
    range,
    key: `${sizes}`,
    over: (dimension) =>
      new BlockDistribution(
        dimension,
        Array.from({ length: dimension.size }, (_, coordinate) => startOn(coordinate, dimension)),
      ),
  };
}

function checkSize(format: string, size: number): void {
  if (size < 1) throw new RuntimeError(`the block size of ${format}(${size}) is not positive`);
}

/** The distributed formats take the dimensions of the grid in order. Over a single node, a range is collapsed. */
export function distribute(grid: Group, formats: readonly Format[]): Layout {
  const parameters: unknown[] = [];
  for (let n = 0; n < formats.length; n++)
    parameters.push(formats[n].range.lower, formats[n].range.extent, formats[n].key);
  return grid.layouts.find(parameters, () => newLayout(grid, formats));
}

function newLayout(grid: Group, formats: readonly Format[]): Layout {
  let used = 0;
  const ranges = formats.map(({ range, over }) => {
    if (!over) return range;
    const dimension = grid.dimensions[used++];
    return dimension.size === 1 ? range : new Range(range.lower, range.extent, over(dimension));
  });
  return new Layout(grid, ranges, { kind: "distribute", grid, formats });
}
