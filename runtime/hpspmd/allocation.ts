// Makes a distributed array from its ranges.
import { Layout } from "../dad/layout.ts";
import { Range as Cells } from "../dad/range.ts";
import { RuntimeError } from "../fortran/errors.ts";
import type { ElementType } from "../fortran/types.ts";
import { arrayAt } from "../variables/arrays.ts";
import { refuse, wholeNumber } from "./arguments.ts";
import { DistributedArray } from "./arrays.ts";
import type { Context } from "./context.ts";
import { checkGroup, type Group } from "./groups.ts";
import { checkRange, collapsedRange, type Range } from "./ranges.ts";
import { broken, listNodes } from "./rules.ts";

export function allocateArray<Type extends ElementType>(
  context: Context,
  type: Type,
  extents: readonly (Range | number)[],
  given: Group | undefined,
): DistributedArray<Type> {
  if (typeof type?.load !== "function") refuse("the type of an array", "one such as REAL8", type);
  wholeNumber("the length of a CHARACTER type", type.size);
  if (!Array.isArray(extents)) refuse("the ranges of an array", "a list", extents);
  const ranges = extents.map((extent, n) => {
    if (typeof extent === "number") return collapsedRange(extent);
    checkRange(`range ${n} of an array`, extent);
    return extent;
  });
  const group = groupFor(context, ranges, given);
  const { node } = context;
  const layout = new Layout(group.grid, ranges.map(paddedCells));
  const padded = arrayAt(node, type, layout, (bytes) => node.heap.allocate(bytes));
  return new DistributedArray(group, Object.freeze(ranges), padded, { windows: 0 }, true);
}

function groupFor(context: Context, ranges: readonly Range[], given: Group | undefined): Group {
  const { active } = context;
  const dimensions = ranges.flatMap(({ dimension }) => dimension ?? []);
  const group = given ?? (dimensions.length > 0 ? active.along(dimensions[0]) : active);
  checkGroup("the group of an array", group);
  if (!active.contains(group)) {
    const how = `the array is to lie on ${listNodes(group.nodes)}, but the active group is ${listNodes(active.nodes)}`;
    throw broken(context, "containment", how);
  }
  const axes = dimensions.map(({ axis }) => axis);
  if (axes.some((axis, n) => !group.grid.dimensions.includes(axis) || axes.indexOf(axis) !== n)) {
    throw new RuntimeError("the ranges of an array must be distributed over different dimensions of its group");
  }
  return group;
}

/** The ghost cells past both ends are elements to the descriptor. Over a single node, a range is collapsed. */
function paddedCells({ cells }: Range): Cells {
  const { extent, distribution, cellStep, ghosts } = cells;
  const [below, above] = ghosts;
  const spread = distribution && distribution.dimension.size > 1 ? distribution : undefined;
  return new Cells(0 - below, below + extent + above, spread, cells.cellOf(-below), cellStep, ghosts);
}
