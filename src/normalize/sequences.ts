// An element that is passed to an array dummy stands for all that follow it, so the whole of a mapped array would
// have to travel. Where the callee provably keeps to one column or plane, a section takes the element's place.

import { sameType } from "../semantics/build.ts";
import { specificationsOf } from "../semantics/declarations/dimensions.ts";
import type {
  Arguments,
  Expression,
  FunctionCall,
  Procedure,
  Statement,
  Subscript,
  Subscripted,
  Variable,
} from "../semantics/tree/index.ts";
import { mentions, someSubexpression, subexpressionsOf, substitute } from "../semantics/walk.ts";
import { intervalOf } from "../symbolic/affine.ts";
import { boundsOf, upperOf } from "../symbolic/bounds.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { Usage } from "../usage/index.ts";
import { allStatements, expressionsOf, valuesAmong } from "../usage/operands.ts";
import type { Builder } from "./builder.ts";
import { hasNominalBound } from "./nominal-bounds.ts";

export function withSequencesCut(
  { callee, arguments: actuals }: Pick<FunctionCall, "callee" | "arguments">,
  builder: Builder,
): Arguments {
  if (callee.kind !== "procedure" || callee.model || callee.gatewayTo) return actuals;
  const { usage } = builder.context;
  return actuals.map((actual, position) => {
    const dummy = callee.parameters[position];
    if (actual?.kind !== "subscripted" || dummy?.kind !== "variable" || !isSequence(actual, dummy, builder))
      return actual;
    const isSized =
      dummy.dimensions.every(({ kind }) => kind === "explicit") && !hasNominalBound(dummy, builder.context);
    const lengths = (isSized ? [declaredSize(dummy)] : lengthsUsed(dummy, usage))?.map((length) =>
      inCallersTerms(length, callee, actuals, usage),
    );
    if (!lengths?.every((each) => each !== undefined)) return actual;
    return sectionHolding(actual, lengths, isSized, usage) ?? actual;
  });
}

function isSequence(actual: Subscripted, dummy: Variable, builder: Builder): boolean {
  return (
    actual.shape.length === 0 &&
    actual.base.kind === "variable" &&
    builder.isMapped(actual) &&
    dummy.dimensions.length > 0 &&
    !dummy.target &&
    actual.type.category !== "character" &&
    sameType(actual.type, dummy.type) &&
    !someSubexpression(actual, ({ kind }) => kind === "call")
  );
}

function declaredSize({ dimensions }: Variable): Polynomial {
  return dimensions.reduce(
    (size, each) => (each.kind === "explicit" ? size.times(Polynomial.of(each.upper).minus(each.lower).plus(1)) : size),
    Polynomial.ONE,
  );
}

/** For each reference to a dummy vector, how many elements it needs. Undefined unless DO loops bound them all. */
function lengthsUsed(dummy: Variable, usage: Usage): Polynomial[] | undefined {
  const [dimension, ...others] = dummy.dimensions;
  const isIn = (expression: Expression): boolean => mentions(expression, (each) => each === dummy);
  const sizesOthers = usage.scopes.some(({ variables }) => variables.flatMap(specificationsOf).some(isIn));
  if (others.length > 0 || dimension.kind === "deferred" || sizesOthers) return undefined;
  const lengths: Polynomial[] = [];
  for (const statement of usage.statements) {
    const parts = expressionsOf(statement).flatMap((each) => [...subexpressionsOf(each)]);
    const count = parts.filter((part) => part.kind === "variable" && part.variable === dummy).length;
    if (count === 0) continue;
    const passed = [statement, ...parts].flatMap((each) => (each.kind === "call" ? valuesAmong(each.arguments) : []));
    const elements = parts.filter(
      (part): part is Subscripted =>
        part.kind === "subscripted" && part.shape.length === 0 && isIn(part.base) && !passed.includes(part),
    );
    if (elements.length !== count) return undefined;
    const loops = loopsAround(statement, usage);
    for (const { subscripts } of elements) {
      const range = intervalOf(subscripts[0] as Expression, loops);
      if (!range || (range.low.minus(dimension.lower).value() ?? -1) < 0) return undefined;
      lengths.push(range.high.minus(dimension.lower).plus(1));
    }
  }
  return lengths;
}

/** Outermost first. */
function loopsAround(statement: Statement, usage: Usage) {
  return usage.statements
    .filter((each) => each.kind === "do")
    .filter(({ body }) => [...allStatements(body)].includes(statement));
}

/** Undefined unless the value depends only on scalar dummies that keep the values that they were given. */
function inCallersTerms(
  value: Polynomial,
  callee: Procedure,
  actuals: Arguments,
  usage: Usage,
): Polynomial | undefined {
  const given = new Map<Variable, Expression>();
  callee.parameters.forEach((dummy, position) => {
    const actual = actuals[position];
    if (dummy.kind !== "variable" || !actual || actual.kind === "procedureReference") return;
    if (dummy.dimensions.length === 0 && sameType(dummy.type, actual.type) && !usage.isModified(dummy))
      given.set(dummy, actual);
  });
  const expression = value.toExpression(callee.span);
  if (mentions(expression, (each) => !given.has(each) && each.role !== "constant")) return undefined;
  return Polynomial.of(substitute(expression, given));
}

/**
 * From the element to the end of as few leading dimensions as hold the lengths. Old programs run past a size that
 * they declare, so one is believed only where it is `exactly` that of the section.
 */
function sectionHolding(
  element: Subscripted,
  lengths: readonly Polynomial[],
  exactly: boolean,
  usage: Usage,
): Subscripted | undefined {
  const { span } = element;
  const stride = Polynomial.ONE.toExpression(span);
  const triplets: Subscript[] = [];
  let size = Polynomial.ONE;
  for (const [n, bounds] of boundsOf(element.base, usage).entries()) {
    const first = element.subscripts[n] as Expression;
    size = size.times(upperOf(bounds).minus(first).plus(1));
    triplets.push({ kind: "triplet", first, last: upperOf(bounds).toExpression(span), stride });
    const margins = lengths.map((length) => size.minus(length).value() ?? -1);
    if (margins.every((margin) => (exactly ? margin === 0 : margin >= 0))) {
      const subscripts = [...triplets, ...element.subscripts.slice(n + 1)];
      return { ...element, subscripts, shape: triplets.map(() => undefined) };
    }
    if (!bounds.lower.equals(first)) return undefined;
  }
  return undefined;
}
