// The functions that move the elements of constant arrays about. Each says where an element of the result comes from.
import { modulo } from "../../../runtime/fortran/numeric/index.ts";
import type { Constant, IntrinsicCall } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { constantFor, elementAt, positionAt, tabulate, zeroOf } from "./values.ts";

/** An absent argument is undefined. The checker has seen to it that the required ones are there. */
export type Transformation = (call: IntrinsicCall, operands: readonly (Constant | undefined)[]) => Constant | undefined;

/** DIM counted from 0, or undefined if it is out of range. */
export function axisOf(dim: Constant | undefined, rank: number): number | undefined {
  const axis = Number(dim?.values[0] ?? 1) - 1;
  return axis >= 0 && axis < rank ? axis : undefined;
}

const reshape: Transformation = (call, [source, extents, pad, order]) => {
  if (!source || !extents) return undefined;
  const shape = extents.values.map(Number);
  const axes = order?.values.map((dim) => Number(dim) - 1) ?? [...shape.keys()];
  const permuted = (list: readonly number[]): number[] => axes.map((axis) => list[axis]);
  return tabulate(call, shape, (subscripts) => {
    const position = positionAt(permuted(shape), permuted(subscripts));
    return source.values[position] ?? pad?.values[(position - source.values.length) % pad.values.length];
  });
};

const transpose: Transformation = (call, [matrix]) =>
  matrix && tabulate(call, matrix.shape.toReversed(), ([i, j]) => elementAt(matrix, [j, i]));

const spread: Transformation = (call, [source, dim, copies]) => {
  const axis = source && axisOf(dim, source.shape.length + 1);
  if (!source || axis === undefined) return undefined;
  const shape = source.shape.toSpliced(axis, 0, Math.max(0, Number(copies?.values[0])));
  return tabulate(call, shape, (subscripts) => elementAt(source, subscripts.toSpliced(axis, 1)));
};

const cshift: Transformation = (call, [array, shift, dim]) => {
  const axis = array && axisOf(dim, array.shape.length);
  if (!array || !shift || axis === undefined) return undefined;
  return tabulate(call, array.shape, (subscripts) => {
    const from = subscripts[axis] + Number(elementAt(shift, subscripts.toSpliced(axis, 1)));
    return elementAt(array, subscripts.with(axis, modulo(from, array.shape[axis])));
  });
};

const eoshift: Transformation = (call, [array, shift, boundary, dim]) => {
  const axis = array && axisOf(dim, array.shape.length);
  if (!array || !shift || axis === undefined) return undefined;
  const filler = array.type.category === "character" ? " ".repeat(lengthOf(array.type) ?? 0) : zeroOf(array.type);
  return tabulate(call, array.shape, (subscripts) => {
    const others = subscripts.toSpliced(axis, 1);
    const from = subscripts[axis] + Number(elementAt(shift, others));
    if (from >= 0 && from < array.shape[axis]) return elementAt(array, subscripts.with(axis, from));
    return boundary ? elementAt(boundary, others) : filler;
  });
};

const pack: Transformation = (call, [array, mask, vector]) => {
  if (!array || !mask) return undefined;
  const packed = array.values.filter((_, k) => mask.values[mask.shape.length > 0 ? k : 0]);
  if (vector && vector.values.length < packed.length) return undefined;
  const values = packed.concat(vector?.values.slice(packed.length) ?? []);
  return constantFor(call, [values.length], values);
};

const unpack: Transformation = (call, [vector, mask, field]) => {
  if (!vector || !mask || !field) return undefined;
  let next = 0;
  return tabulate(call, mask.shape, (subscripts, position) =>
    mask.values[position] ? vector.values[next++] : elementAt(field, subscripts),
  );
};

export const REARRANGEMENTS: ReadonlyMap<string, Transformation> = new Map(
  Object.entries({ reshape, transpose, spread, cshift, eoshift, pack, unpack }),
);
