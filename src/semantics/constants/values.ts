// Making and indexing constants. Subscripts here count from 0.
import type { Span } from "../../diagnostics/diagnostic.ts";
import { integerLiteral, literal } from "../build.ts";
import type { Constant, Expression, ScalarValue, Shape, Type } from "../tree/index.ts";
import { isLong } from "../types.ts";

/** An array with more elements than this is left to the running program. */
export const LARGEST_CONSTANT = 2 ** 22;

export function elementCount(shape: readonly number[]): number;
export function elementCount(shape: Shape): number | undefined;
export function elementCount(shape: Shape): number | undefined {
  if (shape.includes(0)) return 0;
  return shape.reduce((size, extent) => (size === undefined || extent === undefined ? undefined : size * extent), 1);
}

export function allDefined<Item>(items: readonly (Item | undefined)[]): items is Item[] {
  return !items.includes(undefined);
}

/** The value of an expression, unless an element is missing. A string's type gets the length that it turned out to have. */
export function constantFor(
  { type, span }: Expression,
  shape: readonly number[],
  values: readonly (ScalarValue | undefined)[],
): Constant | undefined {
  if (!allDefined(values)) return undefined;
  const [first] = values;
  if (typeof first !== "string") return { type, shape, values };
  return { type: { category: "character", length: integerLiteral(first.length, span) }, shape, values };
}

/** The value of an expression, from a function of each element's subscripts and its position in array element order. */
export function tabulate(
  expression: Expression,
  shape: readonly number[],
  element: (subscripts: readonly number[], position: number) => ScalarValue | undefined,
): Constant | undefined {
  const size = elementCount(shape);
  if (size > LARGEST_CONSTANT || shape.some((extent) => extent < 0)) return undefined;
  const values = Array.from({ length: size }, (_, position) => element(subscriptsAt(shape, position), position));
  return constantFor(expression, shape, values);
}

export function subscriptsAt(shape: readonly number[], position: number): number[] {
  let rest = position;
  return shape.map((extent) => {
    const subscript = rest % extent;
    rest = (rest - subscript) / extent;
    return subscript;
  });
}

export function positionAt(shape: readonly number[], subscripts: readonly number[]): number {
  return shape.reduceRight((position, extent, k) => position * extent + subscripts[k], 0);
}

/** A scalar stands for every element. */
export function elementAt({ shape, values }: Constant, subscripts: readonly number[]): ScalarValue {
  return values[positionAt(shape, subscripts)];
}

export function integerValue(type: Type, value: number): ScalarValue {
  return isLong(type) ? BigInt(value) : value;
}

export function zeroOf(type: Type): ScalarValue {
  if (type.category === "complex") return { re: 0, im: 0 };
  return type.category === "logical" ? false : integerValue(type, 0);
}

export function componentsOf(value: ScalarValue): readonly (Constant | null)[] {
  return typeof value === "object" && "components" in value ? value.components : [];
}

/** A literal or a constructor, for a scalar or a vector. */
export function expressionOf({ type, shape, values }: Constant, span: Span): Expression {
  const items = values.map((value) => literal(type, value, span));
  return shape.length === 0 ? items[0] : { kind: "arrayConstructor", type, shape, span, items };
}
