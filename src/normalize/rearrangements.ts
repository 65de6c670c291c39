// Intrinsics that only move elements about become subscript arithmetic, so no array is made for them.
import { binary, INTEGER, integerLiteral, intrinsic, literal, numericLiteral } from "../semantics/build.ts";
import { constantOf, expressionOf, integerOf } from "../semantics/constants/index.ts";
import type { Constant, Expression, IntrinsicCall } from "../semantics/tree/index.ts";
import { boundsOf, type SymbolicBounds } from "../symbolic/bounds.ts";
import { sameExpression } from "../symbolic/equality.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, conform } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { settled } from "./designators.ts";
import { arrayValue } from "./expressions.ts";
import { merge } from "./inquiries.ts";

/** Undefined where the dimension or the shift is not simple enough, which leaves it to the runtime's library. */
export function rearrangement(call: IntrinsicCall, builder: Builder): ArrayValue | undefined {
  const [source, second, third, fourth] = call.arguments as Expression[];
  if (call.arguments.some((each) => each?.kind === "variable" && each.variable.optional && each !== source))
    return undefined;
  const dimension = (dim: Expression | undefined): number | undefined => (dim ? integerOf(dim) : 1);
  switch (call.name) {
    case "transpose":
      return transposed(arrayValue(source, builder));
    case "reshape":
      return third ? undefined : permutation(source, second, fourth, builder);
    case "spread": {
      const dim = dimension(second);
      return dim ? spread(arrayValue(source, builder), dim - 1, Polynomial.of(settled(third, builder))) : undefined;
    }
    case "cshift":
    case "eoshift": {
      const dim = dimension(call.name === "cshift" ? third : fourth);
      if (!dim || second.shape.length > 0 || (call.name === "eoshift" && call.type.category === "character"))
        return undefined;
      const [array, amount] = [arrayValue(source, builder), Polynomial.of(settled(second, builder))];
      if (call.name === "cshift") return circularShift(array, dim - 1, amount, call);
      return endOffShift(array, dim - 1, amount, arrayValue(third ?? defaultBoundary(call), builder), call, builder);
    }
    default:
      return undefined;
  }
}

function transposed({ extents, progressions, at }: ArrayValue): ArrayValue {
  return {
    extents: extents.toReversed(),
    progressions: progressions?.toReversed(),
    at: (positions, inner) => at(positions.toReversed(), inner),
  };
}

/** A RESHAPE that only puts the dimensions in another order, as between the passes of a three-dimensional FFT. */
function permutation(
  source: Expression,
  shape: Expression,
  order: Expression | undefined,
  builder: Builder,
): ArrayValue | undefined {
  const places = order && constantOf(order)?.values.map((dimension) => Number(dimension) - 1);
  const listed = constantOf(shape) ? expressionOf(constantOf(shape) as Constant, shape.span) : shape;
  if (!places || source.kind !== "variable" || listed.kind !== "arrayConstructor") return undefined;
  const bounds = boundsOf(source, builder.context.usage);
  const fits = ({ extent }: SymbolicBounds, n: number): boolean => {
    const wanted = listed.items[places[n]];
    return places.includes(n) && "shape" in wanted && wanted.shape.length === 0 && extent.equals(wanted);
  };
  if (bounds.length !== places.length || listed.items.length !== places.length || !bounds.every(fits)) return undefined;
  const { extents, progressions, at } = arrayValue(source, builder);
  const permuted = <Item>(items: readonly Item[]): Item[] => items.map((_, n) => items[places.indexOf(n)]);
  return {
    extents: permuted(extents),
    progressions: progressions && permuted(progressions),
    at: (positions, inner) =>
      at(
        places.map((place) => positions[place]),
        inner,
      ),
  };
}

function spread({ extents, progressions, at }: ArrayValue, n: number, copies: Polynomial): ArrayValue {
  return {
    extents: extents.toSpliced(n, 0, copies),
    progressions: progressions?.toSpliced(n, 0, undefined),
    at: (positions, inner) => at(positions.toSpliced(n, 1), inner),
  };
}

function circularShift(array: ArrayValue, n: number, amount: Polynomial, { span }: Expression): ArrayValue {
  const extent = array.extents[n].toExpression(span);
  const unwrapped = (position: Polynomial): Polynomial => {
    const only = position.toExpression(span);
    const wraps = only.kind === "intrinsic" && only.name === "wrapped" && sameExpression(only.arguments[1], extent);
    return wraps ? Polynomial.of(only.arguments[0] as Expression) : position;
  };
  return {
    ...array,
    at(positions, inner) {
      const wrapped = intrinsic(
        "wrapped",
        INTEGER,
        span,
        unwrapped(positions[n]).plus(amount).toExpression(span),
        extent,
      );
      return array.at(positions.with(n, Polynomial.of(wrapped)), inner);
    },
  };
}

function endOffShift(
  array: ArrayValue,
  n: number,
  amount: Polynomial,
  boundary: ArrayValue,
  { span }: Expression,
  builder: Builder,
): ArrayValue {
  if (boundary.extents.length > 0) conform({ extents: array.extents.toSpliced(n, 1) }, boundary, builder);
  const direction = amount.value();
  return {
    ...array,
    at(positions, inner) {
      const from = positions[n].plus(amount);
      const pastStart = binary(">=", from.toExpression(span), integerLiteral(0, span));
      const beforeEnd = binary("<", from.toExpression(span), array.extents[n].toExpression(span));
      const inside =
        direction === undefined ? binary("and", pastStart, beforeEnd) : direction < 0 ? pastStart : beforeEnd;
      return merge(array.at(positions.with(n, from), inner), boundary.at(positions.toSpliced(n, 1), inner), inside);
    },
  };
}

function defaultBoundary({ type, span }: Expression): Expression {
  return type.category === "logical" ? literal(type, false, span) : numericLiteral(type, 0, span);
}
