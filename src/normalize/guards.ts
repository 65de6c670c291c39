// What does not depend on a FORALL's indices is evaluated once, in front of its loops. But Fortran evaluates
// nothing for a FORALL that selects no iteration, so whatever could then fail must wait for a test.

import { binary, integerLiteral, LOGICAL } from "../semantics/build.ts";
import { integerOf } from "../semantics/constants/index.ts";
import type { Expression, LoopIndex, Variable } from "../semantics/tree/index.ts";
import { childrenOf, isDesignator, mentions, someSubexpression, subexpressionsOf } from "../semantics/walk.ts";
import { Polynomial } from "../symbolic/polynomial.ts";
import type { Builder } from "./builder.ts";
import { reduce } from "./reductions.ts";
import { designatorsIn, mayBeMissing, selectorsOf } from "./references.ts";
import type { Space } from "./space.ts";
import type { NormalStatement } from "./tree.ts";

/** Adds what `lower` makes of some expressions, to be run only if the space selects an iteration. */
export function unlessEmpty(
  space: Space,
  expressions: readonly Expression[],
  builder: Builder,
  lower: (own: Builder) => void,
): void {
  const own = builder.apart();
  lower(own);
  const body = own.finish();
  const indices = new Set(space.indices.map(({ variable }) => variable));
  const isRisky = (each: Expression): boolean =>
    riskyInvariantsOf(each, (variable) => indices.has(variable)).length > 0;
  const subscripts = designatorsIn(expressions).flatMap(selectorsOf);
  if (!(runsOutside(body, indices) ? expressions : subscripts.filter(divides)).some(isRisky)) {
    builder.addAll(body);
    return;
  }
  const { mask } = space;
  const conditions = mask
    ? [reduce("any", LOGICAL, { indices: space.indices }, mask, builder)]
    : space.indices.flatMap(hasIterations);
  if (conditions.length === 0) builder.addAll(body);
  else {
    const condition = conditions.reduce((left, right) => binary("and", left, right));
    builder.add({ kind: "if", condition, body, otherwise: [] });
  }
}

/** The parts that may fail, and could be evaluated ahead of a loop. */
export function riskyInvariantsOf(expression: Expression, varies: (variable: Variable) => boolean): Expression[] {
  return [...subexpressionsOf(expression)].filter((part) => mayFail(part) && !mentions(part, varies));
}

function divides(subscript: Expression): boolean {
  return someSubexpression(subscript, (part) => !isDesignator(part) && mayFail(part));
}

function mayFail(part: Expression): boolean {
  const isUnknown = (operand: Expression): boolean => integerOf(operand) === undefined;
  switch (part.kind) {
    case "subscripted":
    case "substring":
      return mayBeMissing(part) || childrenOf(part).slice(1).some(isUnknown);
    case "binary":
      return part.operator === "/" && part.type.category === "integer" && !integerOf(part.right);
    case "intrinsic":
      return (
        (part.name === "mod" || part.name === "modulo") &&
        part.type.category === "integer" &&
        !integerOf(part.arguments[1] as Expression)
      );
    case "variable":
      return part.variable.optional === true;
    default:
      return part.kind === "call";
  }
}

/** Whether anything is computed apart from the loops over the indices. What is under an If has its test already. */
function runsOutside(body: readonly NormalStatement[], indices: ReadonlySet<Variable>): boolean {
  return body.some((statement) => {
    if (statement.kind === "block") return runsOutside(statement.body, indices);
    if (statement.kind === "parallel") return !statement.indices.some(({ variable }) => indices.has(variable));
    return statement.kind !== "declare" && statement.kind !== "if";
  });
}

/** Nothing, where it is certain. */
function hasIterations({ first, last, stride }: LoopIndex): Expression[] {
  const step = integerOf(stride);
  const distance = Polynomial.of(last).minus(first).value();
  if (step !== undefined && distance !== undefined && distance * step >= 0) return [];
  if (step !== undefined) return [binary(step > 0 ? "<=" : ">=", first, last)];
  const count = binary("/", Polynomial.of(last).minus(first).plus(stride).toExpression(first.span), stride);
  return [binary(">", count, integerLiteral(0, first.span))];
}
