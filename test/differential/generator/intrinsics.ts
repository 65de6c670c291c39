// The transformational intrinsics.
import { type Draft, optional } from "../draft.ts";
import { bounded, condition, operand, value } from "./expressions.ts";
import {
  isNumeric,
  number,
  oneOf,
  plus,
  repeat,
  type Scope,
  type Shape,
  shapeOf,
  sizeOf,
  type Type,
  upperOf,
} from "./scope.ts";
import { fromNumber, spread } from "./types.ts";

/** An array with the elements of others. */
export function rearranged(type: Type, shape: Shape, scope: Scope): Draft | undefined {
  const { dice } = scope;
  const n = dice.between(0, shape.length - 1);
  const dim = number(n + 1, scope, 0.1);
  const rest = shape.toSpliced(n, 1);
  const of = (wanted: Shape): Draft => value(type, wanted, scope);
  const amount = (): Draft =>
    rest.length > 0 && dice.chance(0.15)
      ? `mod(${value("integer", rest, scope)},4)`
      : number(dice.pick([1, -1, 1, -1, 2, -3, 0, shape[n], 11]), scope);
  const boundary = (): Draft =>
    type !== "type(pair)" && dice.chance(0.4) ? "" : `,boundary=${operand(type, rest, { ...scope, depth: 0 })}`;
  const size = sizeOf(shape);
  const reshaped = (): Draft => {
    const places = dice.shuffled([...shape.keys()]);
    const order = shape.length > 1 && dice.chance(0.4) ? `,order=[${places.map((place) => place + 1)}]` : "";
    const padded = dice.chance(0.3);
    const source = padded ? someShape(scope) : dice.pick([[size], shape.toReversed(), places.map((k) => shape[k])]);
    return `reshape(${of(source)},[${shape}]${padded ? `,pad=${of([2])}` : ""}${order})`;
  };
  const packed = (): Draft => {
    const source = someShapeWithin(size, scope);
    return `pack(${of(source)},${condition(source, scope)},${of(shape)})`;
  };
  const joined = (): Draft => {
    const count = dice.between(0, size - 1);
    return `[${of([count])},${of([])},${of([size - 1 - count])}]`;
  };
  return oneOf(dice, [
    [4, () => `cshift(${of(shape)},${amount()},${dim})`],
    [3, () => `eoshift(${of(shape)},${amount()}${boundary()},dim=${dim})`],
    [shape.length === 2 ? 2 : 0, () => `transpose(${of(shape.toReversed())})`],
    [2, () => spread(of(rest), type, dim, number(shape[n], scope))],
    [1, reshaped],
    [shape.length === 1 ? 0.7 : 0, packed],
    [size <= 40 ? 0.7 : 0, () => `unpack(${of([size])},${condition(shape, scope)},${operand(type, shape, scope)})`],
    [shape.length === 1 && size > 0 ? 0.5 : 0, joined],
  ]);
}

/** A reduction, a location or a product, to a scalar or along a dimension. */
export function reduced(type: Type, shape: Shape, scope: Scope): Draft | undefined {
  const { dice } = scope;
  if (shape.length > 2 || (!isNumeric(type) && type !== "logical")) return undefined;
  const n = dice.between(0, shape.length);
  const length = dice.pick(someShape(scope));
  const source = shape.length === 0 ? someShape(scope) : shape.toSpliced(n, 0, length);
  const dim = shape.length > 0 || (source.length === 1 && dice.chance(0.3)) ? `,dim=${number(n + 1, scope, 0.1)}` : "";
  if (type === "logical") return `${dice.pick(["any", "all"])}(${condition(source, scope)}${dim})`;
  const of = (wanted: Shape): Draft => value(type, wanted, scope);
  // gfortran leaves the result undefined where a mask runs along an empty dimension.
  const mask = (): Draft =>
    sizeOf(source) > 0 && dice.chance(0.3) ? optional(`,mask=${condition(source, scope)}`) : "";
  const limit = fromNumber("99", type);
  const factors = (): Shape[] =>
    shape.length === 2
      ? [
          [shape[0], length],
          [length, shape[1]],
        ]
      : dice.pick([
          [[shape[0], length], [length]],
          [[length], [length, shape[0]]],
        ]);
  const location = (): Draft => {
    const call = `${dice.pick(["maxloc", "minloc"])}(${of(source)}${dim}${mask()})`;
    return fromNumber(`mod(${dim ? call : `sum(${call})`},97)`, type);
  };
  return oneOf(dice, [
    [4, () => bounded(`sum(${of(source)}${dim}${mask()})`, type)],
    [1, () => `max(-${limit},maxval(${of(source)}${dim}${mask()}))`],
    [1, () => `min(${limit},minval(${of(source)}${dim}${mask()}))`],
    [0.4, () => `product(merge(${fromNumber("1", type)},${fromNumber("-1", type)},${condition(source, scope)})${dim})`],
    [1, () => fromNumber(`mod(count(${condition(source, scope)}${dim}),97)`, type)],
    [sizeOf(source) > 0 ? 1 : 0, location],
    [shape.length === 0 ? 1 : 0, () => bounded(`dot_product(${of([length])},${of([length])})`, type)],
    [shape.length > 0 ? 1 : 0, () => bounded(`matmul(${factors().map(of)})`, type)],
    [shape.length === 0 ? 2 : 0, () => triangularSum(type, scope)],
  ]);
}

/** A sum over a section whose length depends on an index. */
function triangularSum(type: Type, scope: Scope): Draft | undefined {
  const { dice, indices } = scope;
  // gfortran misses that one iteration of a FORALL stores into what another sums.
  const others = scope.arrays.filter(({ owner }) => owner !== scope.target);
  const array = dice.shuffled(others).find((each) => each.type === type && sizeOf(shapeOf(each)) > 0);
  if (!array || indices.length === 0) return undefined;
  const cut = dice.between(0, array.dimensions.length - 1);
  const subscripts = array.dimensions.map((dimension, n) => {
    const { name, high } = dice.pick(indices);
    if (n === cut) return `:${plus(name, Math.min(0, upperOf(dimension) - high))}`;
    return dice.chance(0.5) ? ":" : plus(`modulo(${name},${dimension.extent})`, dimension.lower);
  });
  return bounded(`sum(${array.name}(${subscripts}))`, type);
}

/** The shape of some array, or of a part of it. */
export function someShape({ dice, arrays }: Pick<Scope, "dice" | "arrays">): Shape {
  if (arrays.length === 0) return [dice.between(0, 5)];
  const whole = shapeOf(dice.pick(arrays));
  if (dice.chance(0.4)) return whole;
  const kept = whole.length > 1 && dice.chance(0.4) ? whole.toSpliced(dice.between(0, whole.length - 1), 1) : whole;
  return kept.map((extent) => someCount(extent, { dice }));
}

export function someCount(extent: number, { dice }: Pick<Scope, "dice">): number {
  const count = oneOf(dice, [
    [3, () => extent],
    [5, () => (extent > 2 ? extent - dice.between(1, 2) : undefined)],
    [3, () => Math.ceil(extent / dice.between(2, 3))],
    [1, () => dice.between(0, Math.min(2, extent))],
  ]);
  return count as number;
}

function someShapeWithin(size: number, scope: Scope): Shape {
  return repeat(3, () => someShape(scope)).find((shape) => sizeOf(shape) <= size) ?? [size];
}
