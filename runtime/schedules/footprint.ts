// An array reference seen from a parallel loop: which iterations touch which elements, and on which nodes.
// It needs no storage, so the compiler counts iterations and messages with this same code.
import { Affine } from "../dad/affine.ts";
import { coordinatesAlong } from "../dad/group.ts";
import type { Layout } from "../dad/layout.ts";
import type { Box } from "../index/box.ts";
import {
  ascending,
  countersBelow,
  countersBetween,
  type IndexSet,
  lastOf,
  type Triplet,
  triplet,
  valuesAt,
} from "../index/triplet.ts";

/** Subscripts that the kernel computes itself: every iteration may touch any between these two. */
export interface Window {
  readonly lower: number;
  readonly upper: number;
}

export type LoopSubscript = number | Affine | Window;

/** For each loop index, some of its counters. */
export type Iterations = readonly IndexSet[];

/**
 * One direction in which a reference extends. Usually it is one dimension of the array, and its
 * coordinates are element numbers. On a diagonal it ties several, and its coordinates are counters.
 */
export interface Axis {
  /** The loop index that moves along it, if one does. */
  readonly index: number | undefined;
  /** The coordinate at each counter of that index, or else all the coordinates that are touched. */
  readonly span: Triplet;
  /** For each dimension, the element number at each coordinate. */
  readonly legs: readonly { readonly dimension: number; readonly elements: Triplet }[];
}

const IDENTITY = countersBelow(Number.POSITIVE_INFINITY);

function isEmpty({ count }: Triplet): boolean {
  return count === 0;
}

export class Footprint {
  readonly axes: readonly Axis[];
  private readonly iterationsByNode = new Map<number, Iterations | undefined>();

  constructor(
    readonly layout: Layout,
    readonly subscripts: readonly LoopSubscript[],
    readonly loop: readonly Triplet[],
  ) {
    const axes: Axis[] = [];
    subscripts.forEach((subscript, dimension) => {
      const elements = this.elementsOf(subscript, dimension);
      const index = subscript instanceof Affine && subscript.scale !== 0 ? subscript.index : undefined;
      const tied = index === undefined ? -1 : axes.findIndex((axis) => axis.index === index);
      if (tied < 0) {
        axes.push({ index, span: elements, legs: [{ dimension, elements: IDENTITY }] });
        return;
      }
      const { span, legs } = axes[tied];
      const earlier = legs.map((leg) => ({ ...leg, elements: valuesAt(leg.elements, span) }));
      axes[tied] = { index, span: countersBelow(span.count), legs: [...earlier, { dimension, elements }] };
    });
    this.axes = axes;
  }

  get isDiagonal(): boolean {
    return this.axes.length < this.subscripts.length;
  }

  /** Throws if some iteration would touch an element outside the array. */
  checkBounds(): void {
    const { layout, subscripts } = this;
    if (this.loop.some(isEmpty)) return;
    for (let n = 0; n < subscripts.length; n++) {
      const elements = this.elementsOf(subscripts[n], n);
      if (elements.count === 0) continue;
      layout.check(n, layout.ranges[n].lower + elements.first);
      layout.check(n, layout.ranges[n].lower + lastOf(elements));
    }
  }

  /** The iterations in which the reference touches an element that a node owns; undefined if there are none. */
  iterationsOn(node: number): Iterations | undefined {
    if (!this.iterationsByNode.has(node)) this.iterationsByNode.set(node, this.solveIterationsOn(node));
    return this.iterationsByNode.get(node);
  }

  /** The coordinates inside the array that some iterations touch. */
  touchedBy(iterations: Iterations): Box {
    const box: Triplet[][] = [];
    for (let n = 0; n < this.axes.length; n++) {
      const runs = this.coordinatesOf(this.axes[n], iterations);
      box.push([]);
      for (let k = 0; k < runs.length; k++) {
        const inside = this.clip(this.axes[n], runs[k]);
        if (inside.count > 0) box[n].push(ascending(inside));
      }
    }
    return box;
  }

  /** One triplet for each run of the iterations, in their order. They may reach outside the array. */
  coordinatesOf({ index, span }: Axis, iterations: Iterations): Triplet[] {
    return index === undefined ? [span] : iterations[index].map((run) => valuesAt(span, run));
  }

  clip(axis: Axis, coordinates: Triplet): Triplet {
    let inside = coordinates;
    for (let n = 0; n < axis.legs.length; n++) {
      const { dimension, elements } = axis.legs[n];
      const { extent } = this.layout.ranges[dimension];
      const touched = elements === IDENTITY ? inside : valuesAt(elements, inside);
      const last = lastOf(touched);
      if (touched.first >= 0 && touched.first < extent && last >= 0 && last < extent) continue;
      inside = valuesAt(inside, countersBetween(touched, 0, extent - 1));
    }
    return inside;
  }

  /** The part of a box that `holder` supplies to `reader`. Of several copies, the reader's own is preferred. */
  suppliedBy(holder: number, reader: number, box: Box): Box | undefined {
    const { group } = this.layout;
    const coordinates = group.coordinatesOf(holder);
    if (!coordinates) return undefined;
    for (const n of this.layout.replicatedDimensions) {
      if (coordinates[n] !== group.coordinatesServing(reader)[n]) return undefined;
    }
    const held: Triplet[][] = [];
    for (let n = 0; n < box.length; n++) {
      held.push([]);
      for (const run of box[n]) {
        for (const own of this.ownedCounters(this.axes[n], run, coordinates))
          held[n].push(ascending(valuesAt(run, own)));
      }
      if (held[n].length === 0) return undefined;
    }
    return held;
  }

  /** At least the nodes that own what some iterations touch. Given a reader, only the copies that serve it. */
  nodesFor(iterations: Iterations, reader?: number): number[] {
    const { group, ranges } = this.layout;
    const serving = reader === undefined ? undefined : group.coordinatesServing(reader);
    const candidates = group.dimensions.map((dimension, g) => {
      for (const axis of this.axes) {
        for (const { dimension: n, elements } of axis.legs) {
          const { distribution } = ranges[n];
          if (distribution?.dimension !== dimension) continue;
          const runs = this.coordinatesOf(axis, iterations).filter((run) => run.count > 0);
          return [...new Set(runs.flatMap((run) => distribution.ownersOf(ranges[n].cellsOf(valuesAt(elements, run)))))];
        }
      }
      return serving ? [serving[g]] : coordinatesAlong(dimension);
    });
    return group.nodesAt(candidates);
  }

  private solveIterationsOn(node: number): Iterations | undefined {
    const coordinates = this.layout.group.coordinatesOf(node);
    if (!coordinates || this.loop.some(isEmpty)) return undefined;
    const iterations: IndexSet[] = this.loop.map((index) => [countersBelow(index.count)]);
    for (const axis of this.axes) {
      const owned = this.ownedCounters(axis, axis.span, coordinates);
      if (owned.length === 0) return undefined;
      // A loop's last iteration must come last, for the values that it leaves behind.
      if (axis.index !== undefined)
        iterations[axis.index] = owned.length === 1 ? owned : owned.toSorted((a, b) => lastOf(a) - lastOf(b));
    }
    return iterations;
  }

  /** The counters of `along` whose elements lie at the given grid coordinates. */
  private ownedCounters(axis: Axis, along: Triplet, coordinates: readonly number[]): IndexSet {
    let owned: IndexSet = [countersBelow(along.count)];
    for (let n = 0; n < axis.legs.length; n++) {
      const { dimension, elements } = axis.legs[n];
      const range = this.layout.ranges[dimension];
      const { distribution } = range;
      if (!distribution) continue;
      const coordinate = coordinates[this.layout.group.dimensions.indexOf(distribution.dimension)];
      const cells = range.cellsOf(valuesAt(elements, along));
      const within = (run: Triplet): IndexSet =>
        distribution.countersOn(coordinate, valuesAt(cells, run)).map((own) => valuesAt(run, own));
      owned = n === 0 ? distribution.countersOn(coordinate, cells) : owned.flatMap(within);
    }
    return owned;
  }

  private elementsOf(subscript: LoopSubscript, dimension: number): Triplet {
    const { lower, upper } = this.layout.ranges[dimension];
    if (typeof subscript === "number") return { first: subscript - lower, step: 1, count: 1 };
    if (!(subscript instanceof Affine)) {
      return triplet(Math.max(subscript.lower, lower) - lower, Math.min(subscript.upper, upper) - lower);
    }
    if (subscript.scale === 0) return this.elementsOf(subscript.offset, dimension);
    return subscript.minus(lower).over(this.loop[subscript.index]);
  }
}
