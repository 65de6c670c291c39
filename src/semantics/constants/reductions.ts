// Reductions, searches and products of constant arrays, in array element order.
import { conjg, fround, hypot, nearest } from "../../../runtime/fortran/numeric/index.ts";
import type { Complex } from "../../../runtime/fortran/types.ts";
import { binary, intrinsic, newVariable, numericLiteral, reference } from "../build.ts";
import type { Operation } from "../intrinsics/formulas/index.ts";
import type { BinaryOperator, Constant, IntrinsicCall, ScalarValue, Type } from "../tree/index.ts";
import { isLong, kindOf, lengthOf } from "../types.ts";
import { scalarFunction } from "./operations.ts";
import { axisOf, type Transformation } from "./rearrangements.ts";
import { constantFor, elementAt, integerValue, positionAt, subscriptsAt, tabulate, zeroOf } from "./values.ts";

type Combine = (a: ScalarValue | undefined, b: ScalarValue | undefined) => ScalarValue | undefined;
type Combiner = BinaryOperator | { readonly intrinsic: string };

/** An operator or elemental function on two values of the type. One failure spoils all that follows from it. */
function combining(combiner: Combiner, type: Type, { span }: IntrinsicCall): Combine {
  const operand = reference(newVariable("operand", type, span));
  const operation =
    typeof combiner === "string"
      ? (binary(combiner, operand, operand) as Operation)
      : intrinsic(combiner.intrinsic, type, span, operand, operand);
  const apply = scalarFunction(operation);
  return (a, b) => (a === undefined || b === undefined ? undefined : apply([a, b]));
}

/** Reduces the positions that the mask selects: of the whole array, or of each line along DIM. */
function reduceLines(
  call: IntrinsicCall,
  array: Constant,
  [dim, mask]: readonly (Constant | undefined)[],
  reduce: (positions: readonly number[]) => ScalarValue | undefined,
): Constant | undefined {
  const { shape, values } = array;
  if (!dim) return constantFor(call, [], [reduce(selected([...values.keys()], mask))]);
  const axis = axisOf(dim, shape.length);
  if (axis === undefined) return undefined;
  return tabulate(call, shape.toSpliced(axis, 1), (others) => {
    const line = Array.from({ length: shape[axis] }, (_, k) => positionAt(shape, others.toSpliced(axis, 0, k)));
    return reduce(selected(line, mask));
  });
}

function selected(positions: readonly number[], mask: Constant | undefined): readonly number[] {
  return mask ? positions.filter((position) => mask.values[mask.shape.length > 0 ? position : 0]) : positions;
}

function reduction(combiner: Combiner, ofNothing: (type: Type, call: IntrinsicCall) => ScalarValue): Transformation {
  return (call, [array, ...options]) => {
    if (!array) return undefined;
    const combine = combining(combiner, array.type, call);
    return reduceLines(call, array, options, (positions) => {
      const values: (ScalarValue | undefined)[] = positions.map((position) => array.values[position]);
      return values.length === 0 ? ofNothing(array.type, call) : values.reduce(combine);
    });
  };
}

/** What MAXVAL (side -1) and MINVAL (side 1) give for no elements. */
function endOfRange(side: 1 | -1, type: Type): ScalarValue {
  if (type.category === "character") return (side > 0 ? "\xff" : "\0").repeat(lengthOf(type) ?? 0);
  if (type.category === "real") return nearest(side * Number.POSITIVE_INFINITY, -side, type.kind);
  const limit = 1n << BigInt(8 * kindOf(type) - 1);
  const end = side > 0 ? limit - 1n : -limit;
  return isLong(type) ? end : Number(end);
}

const count: Transformation = (call, [mask, dim]) =>
  mask && reduceLines(call, mask, [dim, mask], (positions) => integerValue(call.type, positions.length));

const norm2: Transformation = (call, [array, dim]) =>
  array &&
  reduceLines(call, array, [dim], (positions) => {
    const norm = positions.reduce((sum, position) => hypot(sum, Number(array.values[position])), 0);
    return kindOf(call.type) === 4 ? fround(norm) : norm;
  });

/** `find` is given the positions in the order of the search. */
function locate(
  call: IntrinsicCall,
  array: Constant,
  [dim, mask, back]: readonly (Constant | undefined)[],
  find: (positions: readonly number[]) => number | undefined,
): Constant | undefined {
  const subscriptsFound = (positions: readonly number[]): ScalarValue[] => {
    const found = find(back?.values[0] ? positions.toReversed() : positions);
    const subscripts = found === undefined ? array.shape.map(() => -1) : subscriptsAt(array.shape, found);
    return subscripts.map((subscript) => integerValue(call.type, subscript + 1));
  };
  if (!dim) return constantFor(call, [array.shape.length], subscriptsFound(selected([...array.values.keys()], mask)));
  return reduceLines(call, array, [dim, mask], (line) => subscriptsFound(line)[Number(dim.values[0]) - 1]);
}

function locateExtreme(operator: ">" | "<"): Transformation {
  return (call, [array, ...options]) => {
    if (!array) return undefined;
    const { type, values } = array;
    const beats = combining(operator, type, call);
    const better = (best: number, next: number): number => (beats(values[next], values[best]) ? next : best);
    return locate(call, array, options, (positions) => {
      const numbers = positions.filter((position) => !Number.isNaN(values[position]));
      return numbers.length === 0 ? positions.at(0) : numbers.reduce(better);
    });
  };
}

const findloc: Transformation = (call, [array, value, ...options]) => {
  if (!array) return undefined;
  const equal = combining(array.type.category === "logical" ? "eqv" : "==", array.type, call);
  const matches = (position: number): unknown => equal(array.values[position], value?.values[0]);
  return locate(call, array, options, (positions) => positions.find(matches));
};

type Factor = (k: number) => ScalarValue;

function summingProducts(call: IntrinsicCall): (terms: number, a: Factor, b: Factor) => ScalarValue | undefined {
  const logical = call.type.category === "logical";
  const add = combining(logical ? "or" : "+", call.type, call);
  const multiply = combining(logical ? "and" : "*", call.type, call);
  return (terms, a, b) => Array.from({ length: terms }, (_, k) => multiply(a(k), b(k))).reduce(add, zeroOf(call.type));
}

const dotProduct: Transformation = (call, [a, b]) => {
  if (!a || !b) return undefined;
  const left: Factor = (k) => (call.type.category === "complex" ? conjg(a.values[k] as Complex) : a.values[k]);
  return constantFor(call, [], [summingProducts(call)(a.values.length, left, (k) => b.values[k])]);
};

const matmul: Transformation = (call, [a, b]) => {
  if (!a || !b) return undefined;
  const rows = a.shape.slice(0, -1);
  const sumOfProducts = summingProducts(call);
  return tabulate(call, [...rows, ...b.shape.slice(1)], (subscripts) =>
    sumOfProducts(
      b.shape[0],
      (k) => elementAt(a, [...subscripts.slice(0, rows.length), k]),
      (k) => elementAt(b, [k, ...subscripts.slice(rows.length)]),
    ),
  );
};

export const REDUCTIONS: ReadonlyMap<string, Transformation> = new Map([
  ["sum", reduction("+", zeroOf)],
  ["product", reduction("*", (type, { span }) => numericLiteral(type, 1, span).value)],
  ["maxval", reduction({ intrinsic: "max" }, (type) => endOfRange(-1, type))],
  ["minval", reduction({ intrinsic: "min" }, (type) => endOfRange(1, type))],
  ["iall", reduction({ intrinsic: "iand" }, (type) => integerValue(type, -1))],
  ["iany", reduction({ intrinsic: "ior" }, zeroOf)],
  ["iparity", reduction({ intrinsic: "ieor" }, zeroOf)],
  ["all", reduction("and", () => true)],
  ["any", reduction("or", zeroOf)],
  ["parity", reduction("neqv", zeroOf)],
  ["count", count],
  ["norm2", norm2],
  ["maxloc", locateExtreme(">")],
  ["minloc", locateExtreme("<")],
  ["findloc", findloc],
  ["dot_product", dotProduct],
  ["matmul", matmul],
]);
