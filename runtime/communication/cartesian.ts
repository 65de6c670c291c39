// The ranks of a group, arranged as a grid.
import { Group } from "../dad/group.ts";
import { refuse } from "../hpspmd/arguments.ts";
import { floorModulo } from "../index/integers.ts";
import type { Channel } from "./channel.ts";

export interface Cartesian {
  /** This node's, each from 0. The first varies fastest with the rank. */
  readonly coordinates: readonly number[];
  /** The rank `steps` further along a dimension, counted from 0. Undefined past an edge that does not wrap round. */
  neighbour(dimension: number, steps: number): number | undefined;
}

export function cartesian(channel: Channel, shape: readonly number[], periodic: readonly boolean[]): Cartesian {
  if (!Array.isArray(shape)) refuse("the shape of cartesian", "a list", shape);
  if (!Array.isArray(periodic) || periodic.length > shape.length) {
    refuse("the periodic dimensions of cartesian", `a list of ${shape.length} booleans at most`, periodic);
  }
  const grid = Group.ofShape(shape);
  if (grid.size !== channel.size || !shape.every((extent) => Number.isInteger(extent) && extent > 0)) {
    throw channel.misuse("cartesian", `the shape (${shape}) does not fit a group of ${channel.size}`);
  }
  const coordinates = grid.coordinatesOf(channel.rank) as number[];
  const neighbour = (dimension: number, steps: number): number | undefined => {
    const extent = shape[dimension];
    if (extent === undefined || !Number.isInteger(steps)) {
      throw channel.misuse("neighbour", `a grid of shape (${shape}) has no step ${steps} along dimension ${dimension}`);
    }
    const reached = coordinates[dimension] + steps;
    const wrapped = floorModulo(reached, extent);
    return wrapped === reached || periodic[dimension] ? grid.nodeAt(coordinates.with(dimension, wrapped)) : undefined;
  };
  return { coordinates, neighbour };
}
