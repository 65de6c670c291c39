import { combinations } from "../index/box.ts";
import type { Triplet } from "../index/triplet.ts";
import { ScheduleCache } from "./cache.ts";
import { fittedShape } from "./grid-shapes.ts";

/** One dimension of a processor grid. A step along it adds `stride` to the node number. */
export interface GridDimension {
  readonly size: number;
  readonly stride: number;
}

/** A grid of nodes, or a slice of one: the node at coordinates c is `origin + sum(c * stride)`. */
export class Group {
  readonly size: number;
  private readonly located: (readonly number[] | false)[] = [];
  private readonly slices: { readonly dimension: GridDimension; readonly group: Group }[] = [];
  private cachedKey: string | undefined;
  private distributions: ScheduleCache | undefined;

  constructor(
    readonly origin: number,
    readonly dimensions: readonly GridDimension[],
    /** For a PROCESSORS arrangement, the grid that it would be with nodes enough. */
    readonly declared?: Group,
    /** For a section of an arrangement, the coordinates there that each of its dimensions takes. */
    readonly taken?: readonly Triplet[],
  ) {
    this.size = dimensions.reduce((size, dimension) => size * dimension.size, 1);
  }

  /** The first nodes, numbered in Fortran's array element order. */
  static ofShape(shape: readonly number[], declared?: Group): Group {
    let stride = 1;
    const dimensions = shape.map((size) => {
      stride *= size;
      return { size, stride: stride / size };
    });
    return new Group(0, dimensions, declared);
  }

  /** PROCESSORS. With too few nodes the grid is shrunk to fit, and nodes beyond it own nothing. */
  static fitted(shape: readonly number[], nodes: number): Group {
    return Group.ofShape(fittedShape(shape, nodes), Group.ofShape(shape));
  }

  /** The layouts that were lately distributed onto it. */
  get layouts(): ScheduleCache {
    this.distributions ??= new ScheduleCache();
    return this.distributions;
  }

  get key(): string {
    this.cachedKey ??= `${this.origin}${this.dimensions.map(({ size, stride }) => `/${size}*${stride}`).join("")}`;
    return this.cachedKey;
  }

  /** The slice with one coordinate fixed. */
  restrict(dimension: GridDimension, coordinate: number): Group {
    const origin = this.origin + coordinate * dimension.stride;
    const known = this.slices.find((slice) => slice.dimension === dimension && slice.group.origin === origin);
    if (known) return known.group;
    const group = new Group(
      origin,
      this.dimensions.filter((other) => other !== dimension),
    );
    this.slices.push({ dimension, group });
    return group;
  }

  /** A coordinate drops its dimension, and a triplet of coordinates narrows it. */
  section(subscripts: readonly (number | Triplet)[]): Group {
    const firsts = subscripts.map((each) => (typeof each === "number" ? each : each.first));
    const dimensions = subscripts.flatMap((each, n) =>
      typeof each === "number" ? [] : [{ size: each.count, stride: each.step * this.dimensions[n].stride }],
    );
    return new Group(this.nodeAt(firsts), dimensions);
  }

  nodeAt(coordinates: readonly number[]): number {
    return this.dimensions.reduce((node, { stride }, n) => node + coordinates[n] * stride, this.origin);
  }

  /** The nodes with one of the given coordinates in each dimension. */
  nodesAt(coordinates: readonly (readonly number[])[]): number[] {
    return combinations(coordinates).map((each) => this.nodeAt(each));
  }

  get nodes(): number[] {
    return this.nodesAt(this.dimensions.map(coordinatesAlong));
  }

  /** Undefined for a node outside the group. */
  coordinatesOf(node: number): readonly number[] | undefined {
    this.located[node] ??= this.locate(node) ?? false;
    return this.located[node] || undefined;
  }

  /** Later dimensions have the longer strides, so they go first. */
  private locate(node: number): number[] | undefined {
    const { dimensions } = this;
    const coordinates = dimensions.map(() => 0);
    let rest = node - this.origin;
    for (const { size, stride } of dimensions) if (stride < 0) rest -= stride * (size - 1);
    for (let n = dimensions.length - 1; n >= 0 && rest >= 0; n--) {
      const { size, stride } = dimensions[n];
      const steps = Math.min(size - 1, Math.floor(rest / Math.abs(stride)));
      coordinates[n] = stride < 0 ? size - 1 - steps : steps;
      rest -= steps * Math.abs(stride);
    }
    return rest === 0 ? coordinates : undefined;
  }

  /** The coordinates of the member that serves a node: its own, or ones that spread outsiders evenly. */
  coordinatesServing(node: number): readonly number[] {
    const own = this.coordinatesOf(node);
    if (own) return own;
    let rest = node;
    const spread = ({ size }: GridDimension): number => {
      const coordinate = rest % size;
      rest = Math.floor(rest / size);
      return coordinate;
    };
    return this.dimensions.map(spread);
  }
}

export function coordinatesAlong({ size }: GridDimension): number[] {
  return Array.from({ length: size }, (_, coordinate) => coordinate);
}
