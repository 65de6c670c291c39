// Values where Fortran needs a constant.

import type { Span } from "../../diagnostics/diagnostic.ts";
import { invalidDeclaration, notConstant } from "../../diagnostics/messages/semantics-names.ts";
import type * as syntax from "../../syntax/tree/index.ts";
import { INTEGER } from "../build.ts";
import { constantOf, elementCount, expressionOf, integerOf } from "../constants/index.ts";
import { fail, quote } from "../errors.ts";
import { checkIndex, convertForAssignment } from "../expressions/index.ts";
import { callIntrinsic } from "../expressions/intrinsic-calls.ts";
import { checkAssignedShape } from "../expressions/shapes.ts";
import type { Namespace } from "../scopes/namespace.ts";
import type { Component, Constant, Expression, ScalarValue, Type } from "../tree/index.ts";
import { lengthOf } from "../types.ts";
import { runTimeInputs } from "./dimensions.ts";

/** A variable or a component. */
type Holder = Pick<Component, "name" | "type" | "dimensions">;

export function requireConstant(expression: Expression): Constant {
  return constantOf(expression) ?? notConstantError(expression);
}

export function requireInteger(expression: Expression): number {
  return integerOf(expression) ?? notConstantError(expression);
}

function notConstantError(expression: Expression): never {
  const [input] = runTimeInputs(expression);
  return fail(notConstant((input ?? expression).span, quote(input ?? expression)));
}

export function constantInteger(namespace: Namespace, expression: syntax.Expression): number {
  return requireInteger(checkIndex(namespace, expression));
}

/** A constant of the given type, with strings cut or padded to its length. */
export function constantAs(name: string, type: Type, value: Expression): Constant {
  const { shape, values } = requireConstant(convertForAssignment(name, type, value));
  const length = lengthOf(type);
  const fit = (text: ScalarValue): string =>
    String(text)
      .slice(0, length)
      .padEnd(length ?? 0);
  return { type, shape, values: length === undefined ? values : values.map(fit) };
}

export function constantBounds({ name, dimensions }: Holder, span: Span): { lower: number; extent: number }[] {
  return dimensions.map((dimension) => {
    if (dimension.kind !== "explicit") fail(invalidDeclaration(span, name, "needs explicit bounds here"));
    const lower = requireInteger(dimension.lower);
    return { lower, extent: Math.max(0, requireInteger(dimension.upper) - lower + 1) };
  });
}

/** The value of a whole variable or component. A scalar fills an array. */
export function constantFor(holder: Holder, value: Expression): Constant {
  const shape = constantBounds(holder, value.span).map(({ extent }) => extent);
  const constant = constantAs(holder.name, holder.type, value);
  if (constant.shape.length === 0) {
    return { ...constant, shape, values: new Array(elementCount(shape)).fill(constant.values[0]) };
  }
  checkAssignedShape(holder.name, shape, { ...value, shape: constant.shape });
  return constant;
}

export function expressionOfConstant(constant: Constant, span: Span): Expression {
  const { shape, values } = constant;
  if (shape.length <= 1) return expressionOf(constant, span);
  const elements = expressionOf({ ...constant, shape: [values.length] }, span);
  return callIntrinsic(
    "reshape",
    span,
    elements,
    expressionOf({ type: INTEGER, shape: [shape.length], values: shape }, span),
  );
}
