// Where the elements that a reference touches lie in memory: in its array, in a temporary, or in a message.
import type { Descriptor, Placement } from "../dad/descriptor.ts";
import type { Box } from "../index/box.ts";
import { ascending, countersAt, intersect, type Triplet, turnsOf, valuesAt } from "../index/triplet.ts";
import type { Segment } from "./block-copy.ts";
import type { Axis, Footprint } from "./footprint.ts";

/** The offset is that of the first coordinate. */
export interface PlacedRun extends Placement {
  readonly coordinates: Triplet;
}

/** For each axis, its runs. An element's offset is the sum of its offsets on all axes. */
export type PlacedBox = readonly (readonly PlacedRun[])[];

/** In the array's own storage, ghost cells included; undefined if part of the box has no room there. */
export function placeInArray(array: Descriptor, footprint: Footprint, box: Box): PlacedBox | undefined {
  if (array.distributed && !array.layout.group.coordinatesOf(array.machine.rank)) return undefined;
  const placed: PlacedRun[][] = [];
  for (let n = 0; n < box.length; n++) {
    placed.push([]);
    for (let k = 0; k < box[n].length; k++) {
      const run = placeRun(array, footprint, footprint.axes[n], box[n][k]);
      if (!run) return undefined;
      placed[n].push(run);
    }
  }
  return placed;
}

function placeRun(array: Descriptor, footprint: Footprint, axis: Axis, coordinates: Triplet): PlacedRun | undefined {
  // A mask may let a run reach outside the array. It is placed by its inner part, and extended from there.
  const inside = footprint.clip(axis, coordinates);
  let offset = 0;
  let step = 0;
  if (inside.count === 0) return { coordinates, offset, step };
  for (let n = 0; n < axis.legs.length; n++) {
    const { dimension, elements } = axis.legs[n];
    const leg = array.locate(dimension, valuesAt(elements, inside));
    if (!leg) return undefined;
    offset += leg.offset;
    step += leg.step;
  }
  if (inside !== coordinates) offset -= countersAt(coordinates, inside).first * step;
  return { coordinates, offset, step };
}

/** One element after another, with the axes varying in the given order. Runs that take turns do so there too. */
export function placeDensely(
  box: Box,
  elementSize: number,
  order: readonly number[] = box.map((_, n) => n),
): { placed: PlacedBox; bytes: number } {
  const placed: PlacedRun[][] = box.map(() => []);
  let step = elementSize;
  for (const n of order) {
    const turns = turnsOf(box[n]);
    let offset = 0;
    box[n].forEach((coordinates, k) => {
      placed[n].push(
        turns ? { coordinates, offset: turns[k] * step, step: turns.length * step } : { coordinates, offset, step },
      );
      offset += coordinates.count * step;
    });
    step = offset;
  }
  return { placed, bytes: step };
}

/** The segments that copy whatever two placed boxes have in common; undefined if that is nothing. */
export function commonSegments(from: PlacedBox, to: PlacedBox): Segment[][] | undefined {
  const axes = from.map((sources, n) => {
    const segments: Segment[] = [];
    for (const source of sources) {
      for (const target of to[n]) {
        const common = intersect(ascending(source.coordinates), ascending(target.coordinates));
        if (common) segments.push(segment(source, target, common));
      }
    }
    return segments;
  });
  return axes.every((segments) => segments.length > 0) ? axes : undefined;
}

/** For two placements of the same box. */
export function pairedSegments(from: PlacedBox, to: PlacedBox): Segment[][] {
  return from.map((sources, n) => sources.map((source, k) => segment(source, to[n][k], source.coordinates)));
}

function segment(source: PlacedRun, target: PlacedRun, coordinates: Triplet): Segment {
  const from = countersAt(source.coordinates, coordinates);
  const to = countersAt(target.coordinates, coordinates);
  return {
    from: source.offset + from.first * source.step,
    fromStep: from.step * source.step,
    to: target.offset + to.first * target.step,
    toStep: to.step * target.step,
    count: coordinates.count,
  };
}
