// The closed form of a loop without communication, where a node's iterations are one run of each index. It takes
// no plan, so it suits a statement whose bounds change at every step.
import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import { type Triplet, valuesAt } from "../index/triplet.ts";
import type { LoopSubscript } from "../schedules/footprint.ts";
import type { Part } from "./parts.ts";
import type { Reference } from "./references.ts";
import type { Tile, View } from "./tiles.ts";

const NOWHERE: readonly Triplet[] = [];

/** Undefined if the loop needs a plan. With `once`, only the first copy of the home runs an iteration. */
export function directTiles(
  parts: readonly Part[],
  references: readonly Reference[],
  masked: boolean,
  once: boolean,
): Tile[] | undefined {
  const tiles: Tile[] = [];
  for (let k = 0; k < parts.length; k++) {
    const { loop, subscripts } = parts[k];
    for (let n = 0; n < references.length; n++) {
      const { array } = references[n];
      // A plan reports the fault. Under a mask it is none, but only a plan can place such a run among the nodes.
      if ((array.distributed || !masked) && !isInBounds(array, subscripts[n], loop)) return undefined;
    }
    const isSpread = references.length > 0 && references[0].array.distributed;
    const runs = isSpread ? ownRuns(references[0].array, subscripts[0], loop, once) : loop;
    if (!runs) return undefined;
    if (runs === NOWHERE) continue;
    const views: View[] = [];
    for (let n = 0; n < references.length; n++) {
      const view = viewOf(references[n].array, subscripts[n], runs, n);
      if (!view) return undefined;
      views.push(view);
    }
    tiles.push({ runs, views });
  }
  return tiles;
}

function isInBounds({ layout }: Descriptor, subscripts: readonly LoopSubscript[], loop: readonly Triplet[]): boolean {
  for (let n = 0; n < subscripts.length; n++) {
    const subscript = subscripts[n];
    const { lower, upper } = layout.ranges[n];
    if (typeof subscript === "number") {
      if (subscript < lower || subscript > upper) return false;
    } else if (subscript instanceof Affine) {
      const { first, step, count } = loop[subscript.index];
      const start = subscript.scale * first + subscript.offset;
      const end = start + subscript.scale * step * (count - 1);
      if (start < lower || start > upper || end < lower || end > upper) return false;
    }
  }
  return true;
}

/** The values of each index at which this node owns the home's element. */
function ownRuns(
  { layout, machine }: Descriptor,
  subscripts: readonly LoopSubscript[],
  loop: readonly Triplet[],
  once: boolean,
): readonly Triplet[] | undefined {
  const { group, ranges } = layout;
  const coordinates = group.coordinatesOf(machine.rank);
  if (!coordinates || (once && layout.replicatedDimensions.some((n) => coordinates[n] > 0))) return NOWHERE;
  const runs = loop.slice();
  for (let n = 0; n < ranges.length; n++) {
    const range = ranges[n];
    const { distribution } = range;
    if (!distribution) continue;
    const subscript = subscripts[n];
    const coordinate = coordinates[group.dimensions.indexOf(distribution.dimension)];
    if (typeof subscript === "number") {
      if (distribution.ownerOf(range.cellOf(subscript)) !== coordinate) return NOWHERE;
      continue;
    }
    if (!(subscript instanceof Affine) || subscript.scale === 0) return undefined;
    const { first, step, count } = subscript.over(runs[subscript.index]);
    const cells = { first: range.cellOf(first), step: step * range.cellStep, count };
    const own = distribution.countersOn(coordinate, cells);
    if (own.length !== 1) return own.length === 0 ? NOWHERE : undefined;
    runs[subscript.index] = valuesAt(runs[subscript.index], own[0]);
  }
  return runs;
}

/** Undefined unless the elements are all here, evenly spaced. */
function viewOf(
  array: Descriptor,
  subscripts: readonly LoopSubscript[],
  runs: readonly Triplet[],
  base: number,
): View | undefined {
  const { layout, storage, type } = array;
  if (array.distributed && !layout.group.coordinatesOf(array.machine.rank)) return undefined;
  const strides: number[] = [];
  let offset = 0;
  for (let index = 0; index < runs.length; index++) {
    let stride: number | undefined;
    for (let n = 0; n < subscripts.length; n++) {
      const subscript = subscripts[n];
      if (!(subscript instanceof Affine) || subscript.index !== index) continue;
      const { first, step, count } = runs[index];
      const start = subscript.scale * first + subscript.offset - layout.ranges[n].lower;
      const placement = array.locate(n, { first: start, step: subscript.scale * step, count });
      if (!placement) return undefined;
      offset += placement.offset;
      stride = (stride ?? 0) + placement.step;
    }
    if (stride !== undefined) strides.push(stride / type.kind);
  }
  for (let n = 0; n < subscripts.length; n++) {
    const subscript = subscripts[n];
    if (subscript instanceof Affine) continue;
    const { lower } = layout.ranges[n];
    if (typeof subscript === "number") {
      const placement = array.locate(n, { first: subscript - lower, step: 1, count: 1 });
      if (!placement) return undefined;
      offset += placement.offset;
    } else {
      if (storage.packings[n]) return undefined;
      offset -= lower * storage.strides[n];
      strides.push(storage.strides[n] / type.kind);
    }
  }
  return { base, offset, strides };
}
