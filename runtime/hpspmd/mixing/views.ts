import { Descriptor } from "../../dad/descriptor.ts";
import { Group as Grid, type GridDimension } from "../../dad/group.ts";
import { Layout } from "../../dad/layout.ts";
import { canStandIn } from "../../dad/ownership.ts";
import type { Range as Cells } from "../../dad/range.ts";
import { RuntimeError } from "../../fortran/errors.ts";
import { DistributedArray } from "../arrays.ts";
import type { Context } from "../context.ts";
import { Dimension, Group } from "../groups.ts";
import { Range } from "../ranges.ts";
import { movedTo } from "../renumbering.ts";

/**
 * The array arguments of one call from HPF, as distributed arrays over the same storage. Dimensions that have
 * the same extent and the same owners share their locations, however their directives were spelt.
 */
export class Views {
  private readonly axes: GridDimension[];
  private readonly ranges: Range[] = [];
  private readonly allocations = new Map<number, DistributedArray["allocation"]>();

  constructor(private readonly context: Context) {
    this.axes = [...context.everyone.grid.dimensions];
  }

  of(array: Descriptor): DistributedArray {
    const { machine, type, storage } = array;
    const { origin, dimensions } = array.layout.group;
    const grid = new Grid(
      origin,
      dimensions.map((axis) => this.axisLike(axis)),
    );
    const layout = movedTo(grid, array.layout).startingAt(array.layout.ranges.map(() => 0));
    const group = new Group(this.context, grid);
    const ranges = layout.ranges.map((cells) => this.rangeLike(cells, group));
    // Sections of one array may overlap, which the collectives must know.
    const allocation = this.allocations.get(storage.start) ?? { windows: 0 };
    this.allocations.set(storage.start, allocation);
    return new DistributedArray(
      group,
      Object.freeze(ranges),
      new Descriptor(machine, type, layout, storage),
      allocation,
    );
  }

  close(callee: string): void {
    for (const allocation of this.allocations.values()) {
      if (allocation.windows > 0) throw new RuntimeError(`${callee} returns without closing a window on an argument`);
      allocation.gone = `it was an argument of ${callee}, which has returned`;
    }
  }

  private axisLike(axis: GridDimension): GridDimension {
    const known = this.axes.find(({ size, stride }) => size > 1 && size === axis.size && stride === axis.stride);
    if (!known) this.axes.push(axis);
    return known ?? axis;
  }

  private rangeLike(cells: Cells, group: Group): Range {
    const { distribution } = cells;
    const alone = (each: Cells): Layout => new Layout(group.grid, [each]);
    const twin = this.ranges.find((range) => canStandIn(alone(range.cells), alone(cells)));
    const shared = (twin?.cells ?? cells).withGhosts(distribution?.kind === "cyclic" ? [0, 0] : cells.ghosts);
    const range = new Range(shared, distribution && new Dimension(group, distribution.dimension), twin?.template);
    if (!twin) this.ranges.push(range);
    return range;
  }
}
