// The closed form of a loop without communication. It takes no plan, so it suits a statement whose bounds change at
// every step.
import { Affine } from "../dad/affine.ts";
import type { Descriptor } from "../dad/descriptor.ts";
import type { Layout } from "../dad/layout.ts";
import { combinations } from "../index/box.ts";
import { lastOf, type Triplet, valuesAt } from "../index/triplet.ts";
import type { LoopSubscript } from "../schedules/footprint.ts";
import type { Part } from "./parts.ts";
import type { Reference } from "./references.ts";
import type { Tile, View } from "./tiles.ts";

/** A run of values for each index. */
export type Nest = readonly Triplet[];

const NOWHERE: readonly Nest[] = [];

/** Undefined if the loop needs a plan. With `once`, only the first copy of the home runs an iteration. */
export function directTiles(
  parts: readonly Part[],
  references: readonly Reference[],
  masked: boolean,
  once: boolean,
): Tile[] | undefined {
  const tiles: Tile[] = [];
  const home = references.length > 0 && references[0].array.distributed ? references[0].array : undefined;
  for (let k = 0; k < parts.length; k++) {
    const part = parts[k];
    if (!staysInBounds(part, references, masked)) return undefined;
    const nests = home ? nestsOn(home.machine.rank, home.layout, part, once) : [part.loop];
    if (!nests) return undefined;
    for (let m = 0; m < nests.length; m++) {
      const views: View[] = [];
      for (let n = 0; n < references.length; n++) {
        const view = viewOf(references[n].array, part.subscripts[n], nests[m], n);
        if (!view) return undefined;
        views.push(view);
      }
      tiles.push({ runs: nests[m], views });
    }
  }
  return tiles;
}

/** If not, a plan reports the fault. Under a mask it is none, but only a plan can place such a run among the nodes. */
export function staysInBounds({ loop, subscripts }: Part, references: readonly Reference[], masked: boolean): boolean {
  for (let position = 0; position < references.length; position++) {
    const { distributed, layout } = references[position].array;
    if (masked && !distributed) continue;
    const each = subscripts[position];
    for (let n = 0; n < each.length; n++) {
      const subscript = each[n];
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
  }
  return true;
}

/**
 * The iterations in which a node owns the home's element, in the order that a plan would give them. Undefined where
 * the innermost index or a diagonal takes several runs, as under CYCLIC(n).
 */
export function nestsOn(node: number, layout: Layout, part: Part, once: boolean): readonly Nest[] | undefined {
  const { group, ranges } = layout;
  const coordinates = group.coordinatesOf(node);
  if (!coordinates || (once && layout.replicatedDimensions.some((n) => coordinates[n] > 0))) return NOWHERE;
  const nest = part.loop.slice();
  let several: Map<number, Triplet[]> | undefined;
  for (let n = 0; n < ranges.length; n++) {
    const range = ranges[n];
    const { distribution } = range;
    if (!distribution) continue;
    const subscript = part.subscripts[0][n];
    const coordinate = coordinates[group.dimensions.indexOf(distribution.dimension)];
    if (typeof subscript === "number") {
      if (distribution.ownerOf(range.cellOf(subscript)) !== coordinate) return NOWHERE;
      continue;
    }
    if (!(subscript instanceof Affine) || subscript.scale === 0 || several?.has(subscript.index)) return undefined;
    const { index, scale, offset } = subscript;
    const values = nest[index];
    const first = range.cellOf(scale * values.first + offset);
    const own = distribution.countersOn(coordinate, {
      first,
      step: scale * values.step * range.cellStep,
      count: values.count,
    });
    if (own.length === 0) return NOWHERE;
    if (own.length === 1) nest[index] = valuesAt(values, own[0]);
    else if (index === 0) return undefined;
    else {
      const runs = own.toSorted((a, b) => lastOf(a) - lastOf(b)).map((run) => valuesAt(values, run));
      several = (several ?? new Map()).set(index, runs);
    }
  }
  return several ? combinations(nest.map((run, index) => several.get(index) ?? [run])) : [nest];
}

/** Undefined unless the elements are all here, evenly spaced. */
export function viewOf(
  array: Descriptor,
  subscripts: readonly LoopSubscript[],
  nest: Nest,
  base: number,
): View | undefined {
  const { layout, storage } = array;
  const { kind } = array.type;
  if (array.distributed && !layout.group.coordinatesOf(array.machine.rank)) return undefined;
  // The strides of the indices come in their own order, and before those of the windows.
  const axes: number[] = [];
  const strides: number[] = [];
  let offset = 0;
  for (let n = 0; n < subscripts.length; n++) {
    const subscript = subscripts[n];
    const { lower } = layout.ranges[n];
    if (typeof subscript === "number") {
      const placement = array.locate(n, { first: subscript - lower, step: 1, count: 1 });
      if (!placement) return undefined;
      offset += placement.offset;
    } else if (subscript instanceof Affine) {
      const { index, scale } = subscript;
      const { first, step, count } = nest[index];
      const placement = array.locate(n, { first: scale * first + subscript.offset - lower, step: scale * step, count });
      if (!placement) return undefined;
      offset += placement.offset;
      addStride(axes, strides, index, placement.step / kind);
    } else {
      if (storage.packings[n]) return undefined;
      offset -= lower * storage.strides[n];
      addStride(axes, strides, nest.length + n, storage.strides[n] / kind);
    }
  }
  return { base, offset, strides };
}

function addStride(axes: number[], strides: number[], axis: number, stride: number): void {
  let position = axes.length;
  while (position > 0 && axes[position - 1] >= axis) position--;
  if (position === axes.length) {
    axes.push(axis);
    strides.push(stride);
  } else if (axes[position] === axis) strides[position] += stride;
  else {
    axes.splice(position, 0, axis);
    strides.splice(position, 0, stride);
  }
}
