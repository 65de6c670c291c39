// A handwritten node program, and its handle on the node.
import { balancedShape, fittedShape } from "../dad/grid-shapes.ts";
import type { ElementType } from "../fortran/types.ts";
import { type NodeProgram, nodeProgram } from "../node.ts";
import { allocateArray } from "./allocation.ts";
import { checkBody, wholeNumber } from "./arguments.ts";
import type { DistributedArray } from "./arrays.ts";
import { type Context, contextOf } from "./context.ts";
import type { Group } from "./groups.ts";
import type { Range } from "./ranges.ts";

const MOST_GRID_DIMENSIONS = 7;

export class SpmdNode {
  /** This node's number, from 0 to `count - 1`. */
  readonly rank: number;
  readonly count: number;

  /** @internal */
  constructor(/** @internal */ readonly context: Context) {
    this.rank = context.node.rank;
    this.count = context.node.count;
  }

  /** The nodes that are running this part of the program. At first it is all of them, in one dimension. */
  get active(): Group {
    return this.context.active;
  }

  /** What followed `--` on the command line. */
  get arguments(): string[] {
    return this.context.node.commandLine.slice(1);
  }

  /** A grid on the first of the active nodes. If they are too few, it is shrunk to fit. */
  grid(...shape: number[]): Group {
    for (const size of shape) wholeNumber("each size of a grid", size, 1);
    return this.active.arranged(fittedShape(shape, this.active.size));
  }

  /** A grid of all the active nodes, as square as it can be. */
  balancedGrid(dimensions: number): Group {
    wholeNumber("the number of dimensions of a grid", dimensions, 1, MOST_GRID_DIMENSIONS);
    return this.active.arranged(balancedShape(dimensions, this.active.size));
  }

  /** An array of zeros. A number stands for a collapsed range. By default it lies on the active group. */
  array<Type extends ElementType>(
    type: Type,
    ranges: readonly (Range | number)[],
    group?: Group,
  ): DistributedArray<Type> {
    return allocateArray(this.context, type, ranges, group);
  }

  /** `console.log`, on the first of the active nodes alone. */
  print(...values: unknown[]): void {
    if (this.active.rank === 0) console.log(...values);
  }

  get [Symbol.toStringTag](): string {
    return "node";
  }
}

/** The default export of a program. Every node runs the body. */
export function spmd(body: (node: SpmdNode) => void): NodeProgram {
  checkBody("spmd", body);
  return nodeProgram(1, (node) => {
    const context = contextOf(node);
    body(new SpmdNode(context));
    context.atEnd?.();
  });
}
