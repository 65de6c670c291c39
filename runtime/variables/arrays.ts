// Making arrays. Unless a function says otherwise, their storage lasts until the enclosing frame is left.
import { Descriptor } from "../dad/descriptor.ts";
import { Layout } from "../dad/layout.ts";
import type { Machine } from "../dad/machine.ts";
import { type BoundPair, Range } from "../dad/range.ts";
import { newStorage, type Storage } from "../dad/storage.ts";
import type { ElementType, ValueOf } from "../fortran/types.ts";

/** A mapped array is given its layout. Bounds alone make a replicated one. */
export type Shape = Layout | readonly BoundPair[];

export function layoutOf(machine: Machine, shape: Shape): Layout {
  return shape instanceof Layout ? shape : new Layout(machine.everyone, shape.map(Range.collapsed));
}

export function boundsFromOne(extents: readonly number[]): BoundPair[] {
  return extents.map((extent) => [1, extent]);
}

/** An array at the address that `place` finds for this node's bytes. */
export function arrayAt<Type extends ElementType>(
  machine: Machine,
  type: Type,
  shape: Shape,
  place: (bytes: number) => number,
): Descriptor<Type> {
  const layout = layoutOf(machine, shape);
  return new Descriptor(machine, type, layout, newStorage(machine, layout, type.size, place));
}

/** A replicated array over storage that exists already, and that its subscripts may range over. */
export function overlay<Type extends ElementType>(
  machine: Machine,
  type: Type,
  bounds: readonly BoundPair[],
  address: number,
  { start, end }: Pick<Storage, "start" | "end">,
): Descriptor<Type> {
  const layout = layoutOf(machine, bounds);
  const { strides, packings } = newStorage(machine, layout, type.size, () => address);
  return new Descriptor(machine, type, layout, { address, strides, packings, start, end });
}

/** Zeroed, or with the default values of its derived type. */
export function newArray<Type extends ElementType>(machine: Machine, type: Type, shape: Shape): Descriptor<Type> {
  const { heap } = machine;
  const array = arrayAt(machine, type, shape, (bytes) => heap.push(bytes));
  const { storage } = array;
  forEachStored(storage, type, type.initialize);
  if (type.finalize) heap.onRelease(() => forEachStored(storage, type, type.finalize));
  return array;
}

/** Its elements are undefined, and it does not own what the components of a derived type point to. */
export function newTemporary<Type extends ElementType>(machine: Machine, type: Type, shape: Shape): Descriptor<Type> {
  const { heap } = machine;
  return arrayAt(machine, type, shape, (bytes) => (type.finalize ? heap.push(bytes) : heap.pushScratch(bytes)));
}

/** The same, for a temporary that only parallel loops use, or code that comes after they have finished. */
export function newLoopTemporary<Type extends ElementType>(
  machine: Machine,
  type: Type,
  shape: Shape,
): Descriptor<Type> {
  if (type.finalize) return newTemporary(machine, type, shape);
  return arrayAt(machine, type, shape, (bytes) => machine.heap.pushForLoops(bytes));
}

export function arrayOfValues<Type extends ElementType>(
  machine: Machine,
  type: Type,
  values: readonly ValueOf<Type>[],
  bounds: readonly BoundPair[] = [[1, values.length]],
): Descriptor<Type> {
  const array = newArray(machine, type, bounds);
  values.forEach((value, k) => {
    type.store(machine.heap, array.storage.address + k * type.size, value);
  });
  return array;
}

/** Visits every element of a whole allocation on this node. */
export function forEachStored(
  { start, end }: Storage,
  type: ElementType,
  visit: ((address: number) => void) | undefined,
): void {
  if (visit && type.size > 0) for (let address = start; address < end; address += type.size) visit(address);
}

/** DATA: stores values, each repeated `counts` times or else once, into consecutive elements. */
export function fill<Type extends ElementType>(
  array: Descriptor<Type>,
  start: number,
  values: readonly ValueOf<Type>[],
  counts: readonly number[] = [],
): void {
  let position = start;
  values.forEach((value, k) => {
    for (let copies = counts[k] ?? 1; copies > 0; copies--, position++) {
      if (array.distributed) array.store(value, ...subscriptsOf(array.layout, position));
      else array.type.store(array.machine.heap, array.addressOfElement(position), value);
    }
  });
}

/** Of the element at a position, counted from 0, in array element order. */
export function subscriptsOf({ ranges }: Layout, position: number): number[] {
  let rest = position;
  return ranges.map(({ lower, extent }) => {
    const subscript = lower + (rest % extent);
    rest = Math.floor(rest / extent);
    return subscript;
  });
}
