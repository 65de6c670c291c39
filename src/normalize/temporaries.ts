// Arrays that the compiler makes up.
import type { Aligned, Distributed } from "../mapping/mapping.ts";
import { element, INTEGER, integerLiteral, intrinsic, newVariable, reference } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type {
  Allocation,
  Bounds,
  Designator,
  Dimension,
  Expression,
  LoopIndex,
  Type,
  VariableReference,
} from "../semantics/tree/index.ts";
import { isDesignator } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import { type ArrayValue, elementLength, indicesOver } from "./array-value.ts";
import type { Builder } from "./builder.ts";
import { arrayValue } from "./expressions.ts";
import { alignmentWith, chooseHome } from "./homes.ts";
import { layoutExpression } from "./layouts.ts";
import { variablesBoundIn } from "./operands.ts";

export interface TemporaryOptions {
  readonly length?: Expression;
  readonly mapping?: Aligned | Distributed;
}

/** A temporary with an element for each iteration. The result is that element. */
export function elementPerIteration(
  name: string,
  type: Type,
  indices: readonly LoopIndex[],
  { length, mapping }: TemporaryOptions,
  builder: Builder,
): Designator {
  const { span } = builder.origin;
  const bounds = indices.map(spanOf);
  const dimensions = bounds.map((each): Dimension => ({ kind: "explicit", ...each }));
  const variable = builder.adopt(newVariable(name, type, span, "local", dimensions));
  if (mapping) builder.context.mappings.set(variable, mapping);
  builder.add({ kind: "declare", symbol: variable, layout: layoutExpression(mapping, bounds, builder), length });
  const whole = reference(variable);
  return indices.length === 0
    ? whole
    : element(
        whole,
        indices.map((index) => reference(index.variable)),
      );
}

/** Bounds that hold every value of an index, whichever way it runs. */
function spanOf({ first, last, stride }: Omit<LoopIndex, "variable">): Bounds {
  const step = integerOf(stride);
  if (step !== undefined) return step > 0 ? { lower: first, upper: last } : { lower: last, upper: first };
  return {
    lower: intrinsic("min", INTEGER, first.span, first, last),
    upper: intrinsic("max", INTEGER, first.span, first, last),
  };
}

/** Evaluates an array expression into a temporary, which lies with one of its operands unless it is `replicated`. */
export function materialize(expression: Expression, builder: Builder, replicated: boolean): Designator {
  return stored(expression, arrayValue(expression, builder), builder, replicated);
}

/** The same, given the expression's value. */
export function stored(expression: Expression, value: ArrayValue, builder: Builder, replicated = false): Designator {
  const { type, shape } = expression;
  const { indices, positions } = indicesOver({ extents: value.extents }, builder);
  const inner = builder.inside(indices.map(({ variable }) => variable));
  const one = value.at(positions, inner);
  const whole = wholeArrayOf(one, indices, builder);
  if (whole && !isDesignator(expression) && !(replicated && builder.isMapped(whole))) return { ...whole, shape };

  const probe = [...inner.statements, { kind: "item", origin: builder.origin, value: one } as const];
  const alignment = replicated
    ? undefined
    : alignmentWith(chooseHome(probe, indices, builder), indices, variablesBoundIn(probe), builder);
  const target = elementPerIteration(
    "temporary",
    type,
    indices,
    { length: elementLength(expression, value, builder), mapping: alignment },
    builder,
  );
  inner.add({ kind: "assignment", target, value: one });
  builder.add({ kind: "parallel", indices, home: target, body: inner.finish() });
  return { ...((target.kind === "subscripted" ? target.base : target) as VariableReference), shape };
}

/** The temporary that an expression has been put into already, as a constructor or a library's result has. */
function wholeArrayOf(
  one: Expression,
  indices: readonly LoopIndex[],
  { context }: Builder,
): VariableReference | undefined {
  if (one.kind !== "subscripted" || one.base.kind !== "variable" || !context.temporaries.has(one.base.variable))
    return undefined;
  const { subscripts, base } = one;
  const inOrder = subscripts.every((each, n) => each.kind === "variable" && each.variable === indices[n]?.variable);
  return inOrder && subscripts.length === indices.length && base.variable.allocation !== "pointer" ? base : undefined;
}

/** Names the array or structure that a call or a constructor returns. */
export function nameResult(
  name: string,
  value: Expression,
  builder: Builder,
  {
    mapped = false,
    allocation = "plain",
    isList,
  }: { mapped?: boolean; allocation?: Allocation; isList?: boolean } = {},
): VariableReference {
  const { type, span, shape } = value;
  const lower = integerLiteral(1, span);
  const dimensions = shape.map((extent): Dimension => {
    if (allocation === "pointer") return { kind: "deferred" };
    return extent === undefined
      ? { kind: "assumedShape", lower }
      : { kind: "explicit", lower, upper: Polynomial.constant(extent).toExpression(span) };
  });
  const held = allocation === "plain" || (allocation === "allocatable" && shape.length > 0) ? "plain" : "pointer";
  const variable = builder.adopt({ ...newVariable(name, type, span, "local", dimensions), allocation: held, isList });
  if (mapped) builder.context.mappings.set(variable, { kind: "unknown" });
  builder.add({ kind: "define", variable, value });
  return reference(variable, span, shape);
}
