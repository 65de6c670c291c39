// Copies of a procedure's dummies and result, for a thin procedure that only passes them on.

import type { Span } from "../../diagnostics/diagnostic.ts";
import { unsupportedUsage } from "../../diagnostics/messages/semantics-names.ts";
import { characterType, integerLiteral } from "../build.ts";
import { constantOf } from "../constants/index.ts";
import { expressionOfConstant } from "../declarations/values.ts";
import { fail } from "../errors.ts";
import { variableReference } from "../expressions/designators.ts";
import type { Arguments, Dimension, DummyProcedure, Expression, Variable } from "../tree/index.ts";
import { mapChildren } from "../walk.ts";

type Dummy = Variable | DummyProcedure;
export type StandIns = ReadonlyMap<Dummy, Dummy>;

/** A dummy that is only handed on needs no bounds and no length, unless a mapping is to go with it. */
export function standInsFor(dummies: readonly Dummy[], keepsBounds: (dummy: Variable) => boolean): StandIns {
  const own = new Map(dummies.map((dummy) => [dummy, passedThrough(dummy)]));
  for (const [dummy, standIn] of own) {
    if (dummy.kind !== "variable" || !keepsBounds(dummy)) continue;
    const rewrite = (bound: Expression): Expression => inTermsOf(own, bound);
    Object.assign(standIn, { dimensions: dummy.dimensions.map((dimension) => mapBounds(dimension, rewrite)) });
  }
  return own;
}

function passedThrough(dummy: Dummy): Dummy {
  if (dummy.kind === "dummyProcedure") return { ...dummy };
  const lower = integerLiteral(1, dummy.span);
  const type = dummy.type.category === "character" ? characterType(undefined, dummy.span) : dummy.type;
  const sequential = dummy.dimensions.some(({ kind }) => kind === "explicit" || kind === "assumedSize");
  const dimensions: readonly Dimension[] = sequential
    ? [{ kind: "assumedSize", lower }]
    : dummy.dimensions.map((dimension) =>
        dimension.kind === "deferred" ? dimension : { kind: "assumedShape", lower },
      );
  return { ...dummy, type, dimensions };
}

function inTermsOf(own: StandIns, expression: Expression): Expression {
  if (expression.kind !== "variable") return mapChildren(expression, (child) => inTermsOf(own, child));
  const variable = own.get(expression.variable);
  return variable?.kind === "variable" ? { ...expression, variable } : expression;
}

function mapBounds(dimension: Dimension, rewrite: (bound: Expression) => Expression): Dimension {
  if (dimension.kind === "deferred") return dimension;
  const lower = rewrite(dimension.lower);
  return dimension.kind === "explicit"
    ? { ...dimension, lower, upper: rewrite(dimension.upper) }
    : { ...dimension, lower };
}

/** A copy of a result whose bounds and length are in terms of the stand-ins. `whose` is for the message. */
export function resultFor(result: Variable, own: StandIns, whose: string): Variable {
  const rewrite = (expression: Expression): Expression => {
    const constant = constantOf(expression);
    if (constant) return expressionOfConstant(constant, expression.span);
    if (expression.kind !== "variable") return mapChildren(expression, rewrite);
    const variable = own.get(expression.variable);
    if (variable?.kind === "variable" && variable.dimensions.every(({ kind }) => kind !== "assumedSize")) {
      return { ...expression, variable };
    }
    return fail(
      unsupportedUsage(expression.span, `${whose} whose result's size depends on ${expression.variable.name}`),
    );
  };
  const { type } = result;
  return {
    ...result,
    dimensions: result.dimensions.map((dimension) => mapBounds(dimension, rewrite)),
    type: type.category === "character" && type.length ? { ...type, length: rewrite(type.length) } : type,
  };
}

export function asActuals(symbols: readonly (Dummy | undefined)[], span: Span): Arguments {
  return symbols.map((each) =>
    each?.kind === "dummyProcedure"
      ? { kind: "procedureReference", procedure: each }
      : each && variableReference(each, span),
  );
}
